using EcgPacs.Server.Web.Studies;
using EcgPacs.Server.Web.Users;
using EcgPacs.Storage.Rows;
using EcgPacs.Workflow.Deliveries;
using EcgPacs.Workflow.Reporting;

namespace EcgPacs.Server.Web.Pages.Studies;

internal class SummaryPage(StudyViews views, Drafts drafts) : StudyPage(views)
{
    public IReadOnlyList<EarlierTest> EarlierTests { get; private set; } = [];

    public SinceSigned? SinceSigned { get; private set; }

    /// <summary>Null if the user cannot sign this version.</summary>
    public Proposal? Proposal { get; private set; }

    /// <summary>Whether a signature would correct one that the peers have or get.</summary>
    public bool Amends => Outbox.HasToldSignature(Opened.Study);

    protected Drafts Drafts => drafts;

    private bool MaySign => User.Is(Access.Physician) && IsCurrent && Study.State != StudyState.WaitingForOrder
        && Detail.SecondTest is not { Role: null or SecondTestRole.Continues };

    protected override async Task LoadAsync()
    {
        await base.LoadAsync();
        EarlierTests = await Views.EarlierTestsAsync(Opened);
        SinceSigned = Views.SinceSignedOf(Opened);
        Proposal = MaySign ? Views.ProposalOf(Opened, await drafts.FindAsync(Id, User.AccountId())) : null;
    }
}
