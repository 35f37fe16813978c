namespace EcgPacs.Validation;

/// <summary>
/// One part of docs/validation.md. To add one, derive a class and put the lines <c>&lt;!-- begin NAME --&gt;</c> and
/// <c>&lt;!-- end NAME --&gt;</c> on that page.
/// </summary>
internal abstract class Section
{
    /// <summary>Its name on the command line and in the page's markers, such as "beats".</summary>
    public abstract string Name { get; }

    public static IReadOnlyList<Section> All() =>
    [
        .. typeof(Section).Assembly.GetTypes()
            .Where(type => type.IsSubclassOf(typeof(Section)) && !type.IsAbstract)
            .Select(type => (Section)Activator.CreateInstance(type)!)
            .OrderBy(section => section.Name, StringComparer.Ordinal),
    ];

    /// <param name="inFull">False in CI, where a slow section may run only a part.</param>
    public abstract Score Run(bool inFull);
}

/// <summary>What a section measured: its tables, and the figures that must not get worse.</summary>
internal sealed record Score(string Markdown, IReadOnlyList<Figure> Figures);
