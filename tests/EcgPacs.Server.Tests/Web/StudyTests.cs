using System.Net;
using System.Text.Json.Nodes;
using EcgPacs.Hl7;
using EcgPacs.Sdk;
using EcgPacs.Server.Web;
using EcgPacs.Storage.Databases;
using EcgPacs.Storage.Rows;

namespace EcgPacs.Server.Tests.Web;

public sealed class StudyTests(ConsoleSite site) : ConsoleTest(site)
{
    [Fact]
    public async Task A_signature_binds_what_the_signer_saw_and_an_amendment_is_a_correction()
    {
        var seen = await Site.StudyAsync("SIGNED");
        var path = $"/api/studies/{seen.Id}";
        await Site.Administrator.PostAsync($"{path}/analyses", $$"""{"revision":{{seen.Revision}}}""");
        var current = await Site.SettledAsync(seen.Id);

        var stale = await Site.Physician.SubmitAsync(
            $"/studies/{seen.Id}/sign", $"revision={seen.Revision}&conclusion=negative&interpretation=My own words");
        Assert.Equal(HttpStatusCode.Conflict, stale.Status);
        Assert.Contains("My own words</textarea>", stale.Body);
        Assert.Equal("P", await StatusAsync());

        var signed = await SignAsync(current.Revision);
        Assert.Equal(("signed", "negative", "F"),
            ((string?)signed["state"], (string?)signed["conclusion"], await StatusAsync()));
        await SignAsync((int)signed["revision"]!);
        Assert.Equal("C", await StatusAsync());
        Assert.Equal("Sample^physician",
            (string?)(await Site.Viewer.GetAsync(path))["versions"]![0]!["signature"]!["physicianName"]);

        async Task<JsonNode> SignAsync(int revision) =>
            (await Site.Physician.PostAsync(
                $"{path}/signature", $$"""{"revision":{{revision}},"conclusion":"negative"}""")).Json;

        async Task<string?> StatusAsync() =>
            Hl7Message.Parse((await Site.Viewer.OpenAsync($"{path}/files/result.hl7")).Body).Find("OBR")![25].Value;
    }

    [Fact]
    public async Task The_form_corrects_what_was_entered_and_nothing_else()
    {
        var study = await Site.StudyAsync("CORRECTED");

        await Site.Physician.SubmitAsync(
            $"/studies/{study.Id}/corrections",
            $"revision={study.Revision}&protocol=modified bruce&weight=81,5&symptoms=Dizzy; Pale&peak=0:25&excluded=V6"
            + "&start=0:01&kind=exercise&taken=-1:00&systolic=120&diastolic=80&taken=&systolic=&diastolic=");
        await Site.SettledAsync(study.Id);

        var (request, clinical) = (Site.LastRequest!, Site.LastRequest!.ClinicalOverrides);
        Assert.Equal((25, "Modified Bruce", 81.5, null),
            (request.PeakSeconds, clinical.Protocol, clinical.WeightKg, clinical.HeightCm));
        Assert.Equal(["V6"], request.ExcludedLeads);
        Assert.Equal(["Dizzy", "Pale"], clinical.Symptoms);
        Assert.Equal([new BloodPressure(-60, 120, 80)], clinical.Pressures);
        Assert.Empty(clinical.Stages);
        Assert.True((bool)(await Site.Viewer.GetAsync($"/api/studies/{study.Id}/ecg"))["leads"]![1]!["isExcluded"]!);
    }

    [Fact]
    public async Task Bad_corrections_are_refused_with_their_cause()
    {
        var study = await Site.StudyAsync("MISCORRECTED");
        var cases = new Dictionary<string, string>
        {
            ["""{"peakSeconds":31}"""] = "which lasts 0:30",
            ["""{"peakSecond":3}"""] = "peakSecond",
            ["""{"excludedLeads":["V7"]}"""] = "V5, V6",
            ["""{"excludedLeads":["V5","V6"]}"""] = "One lead must stay",
            ["""{"clinical":null}"""] = "null",
            ["""{"clinical":{"stages":[null]}}"""] = "null",
            ["""{"clinical":{"weightKg":0}}"""] = "The weight must be from 1",
            ["""{"clinical":{"pressures":[{"timeSeconds":1,"systolicMmHg":80,"diastolicMmHg":120}]}}"""] = "systolic",
        };

        foreach (var (corrections, cause) in cases)
        {
            var answer = await Site.Physician.PostAsync(
                $"/api/studies/{study.Id}/corrections",
                $$"""{"revision":{{study.Revision}},"corrections":{{corrections}}}""");
            Assert.Equal((corrections, HttpStatusCode.BadRequest), (corrections, answer.Status));
            Assert.Contains(cause, (string?)answer.Json["detail"]);
        }

        Assert.Equal(study.Revision, (await Site.SettledAsync(study.Id)).Revision);
    }

    [Fact]
    public async Task The_ecg_has_each_sample_at_its_time_and_nothing_in_a_gap()
    {
        var study = await Site.StudyAsync("VIEWED");

        var window = await Site.Viewer.GetAsync($"/api/studies/{study.Id}/ecg?fromSeconds=9.5&seconds=12&lead=V6");

        var pieces = Assert.Single(window["leads"]!.AsArray())!["pieces"]!.AsArray().Select(piece => (
            Math.Round((double)piece!["startSeconds"]!, 3), Math.Round((double)piece["microvolts"]![0]!),
            piece["microvolts"]!.AsArray().Count));
        Assert.Equal([(9.5, 950, 50), (20, 2000, 150)], pieces);
        Assert.Equal("V", (string?)Assert.Single(window["beats"]!.AsArray())!["label"]);
        Assert.Equal(
            HttpStatusCode.BadRequest, (await Site.Viewer.OpenAsync($"/api/studies/{study.Id}/ecg?seconds=61")).Status);
    }

    [Fact]
    public async Task Earlier_tests_are_of_the_same_patient_and_from_before()
    {
        await Site.StudyAsync("RETURNING", day: 2, issuer: "HERE");
        await Site.StudyAsync("RETURNING", day: 3, issuer: "ELSEWHERE");
        await Site.StudyAsync("RETURNING", day: 9, issuer: "HERE");
        var study = await Site.StudyAsync("RETURNING", day: 5, issuer: "HERE");

        var earlier = Assert.Single((await Site.Viewer.GetAsync($"/api/studies/{study.Id}/earlier-tests")).AsArray())!;

        Assert.Equal(2, (int)earlier["keyValues"]![0]!["measurement"]!["value"]!);
        Assert.Contains("2026-03-02 09:30", (await Site.Viewer.OpenAsync($"/studies/{study.Id}")).Body);
    }

    [Fact]
    public async Task The_audit_trail_has_one_line_for_a_visit_and_one_for_each_download()
    {
        var id = (await Site.StudyAsync("AUDITED")).Id;
        foreach (var path in new[] { $"/studies/{id}", $"/studies/{id}/ecg", $"/api/studies/{id}/files/report.pdf" })
        {
            await Site.Viewer.OpenAsync(path);
        }

        Assert.Equal(
            HttpStatusCode.NotFound, (await Site.Viewer.OpenAsync($"/api/studies/{id}/files/analysis.json.gz")).Status);
        var lines = (await Site.Administrator.GetAsync($"/api/audit?study={id}&actor=viewer"))["items"]!.AsArray();
        Assert.Equal(["file-downloaded", "study-opened"], lines.Select(line => (string?)line!["action"]));
    }

    [Fact]
    public async Task A_held_study_is_reported_once_its_patient_is_assigned()
    {
        await Site.OrderAsync("ORDERED");
        var held = await Site.StudyAsync("MISTYPED", accession: "ORDERED");
        Assert.Contains(held.Reason!, (await Site.Administrator.OpenAsync("/attention")).Text);

        await Site.Administrator.SubmitAsync(
            $"/studies/{held.Id}/identity?handler=assign",
            $"revision={held.Revision}&patientId= ORDERED&sex=&born=&reason=Asked the ward");

        var study = await Site.SettledAsync(held.Id);
        Assert.Equal((StudyState.Held, StudyState.Reported, "ORDERED"), (held.State, study.State, study.Patient.Id));
    }

    [Fact]
    public async Task A_failed_study_shows_its_cause_and_cannot_be_signed()
    {
        var study = await Site.StudyAsync("UNREADABLE");

        var page = await Site.Physician.SubmitAsync(
            $"/studies/{study.Id}/sign", $"revision={study.Revision}&conclusion=negative");

        Assert.Equal((StudyState.Failed, HttpStatusCode.Conflict), (study.State, page.Status));
        Assert.Contains("The samples are cut short.", page.Text);
        Assert.Contains("Analyse again", page.Text);
        Assert.Contains("There is no such version.", (await Site.Viewer.OpenAsync($"/studies/{study.Id}/ecg")).Text);
        Assert.Contains("The samples are cut short.", (await Site.Administrator.OpenAsync("/attention")).Text);
    }

    [Fact]
    public async Task An_upload_answers_its_order_unless_its_files_name_another_patient()
    {
        var order = await Site.OrderAsync("UPLOADED");
        var table = System.Text.Encoding.ASCII.GetBytes(
            "V5,V6\n" + string.Concat(Enumerable.Range(0, 1000).Select(row => $"{row},{row}\n")));
        var header = new Studies.StudyHeader { Patient = new() { Id = "OTHER" }, StartedAt = DateTime.UnixEpoch };
        var foreign = Formats.DicomEcgWriter.ToFiles(
            new(header, new(100, [new("V5")], [new(0, [new float[100]])]), new())).Single().ToBytes();

        Assert.Contains("patient OTHER", (await UploadAsync(foreign)).Body);
        Assert.Contains("test.dat: ", (await UploadAsync([0, 1, 2])).Body);
        Assert.Contains("when the recording started", (await UploadAsync(table, "unit=uV", "samplingRateHz=100")).Body);
        Assert.Contains(
            "without a time zone",
            (await UploadAsync(table, "unit=uV", "samplingRateHz=100", "startedAt=2026-03-04T10:00+02:00")).Body);
        var answer = await UploadAsync(table, "unit=uV", "samplingRateHz=100", "startedAt=2026-03-04T10:00");

        Assert.Equal(HttpStatusCode.Created, answer.Status);
        var study = await Site.SettledAsync((long)answer.Json["id"]!);
        Assert.Equal((StudyState.Reported, "UPLOADED", new DateTime(2026, 3, 4, 10, 0, 0)),
            (study.State, study.Patient.Id, study.StartedAt));
        Assert.Equal(order, (long)(await Site.Viewer.GetAsync($"/api/studies/{study.Id}"))["order"]!["id"]!);
        Assert.Equal(HttpStatusCode.Created, (await UploadAsync(foreign, "isPatientConfirmed=true")).Status);

        Task<Answer> UploadAsync(byte[] file, params string[] fields)
        {
            var form = new MultipartFormDataContent { { new ByteArrayContent(file), "files", "../test.dat" } };
            foreach (var pair in fields.Append($"order={order}").Select(field => field.Split('=')))
            {
                form.Add(new StringContent(pair[1]), pair[0]);
            }

            return Site.Physician.CallAsync(HttpMethod.Post, "/api/studies", form);
        }
    }

    [Fact]
    public async Task An_uploaded_export_keeps_its_lost_end_and_the_values_of_its_device()
    {
        var export = Formats.Tests.SampleExport.Of(19, "I", "2", "3") with { RecoverySeconds = 84 };
        var form = new MultipartFormDataContent
        {
            { new StringContent(export.ToString()), "files", "export.xml" },
            { new StringContent($"{await Site.OrderAsync("EXPORTED")}"), "order" },
            { new StringContent("true"), "isPatientConfirmed" },
            { new StringContent("I,3=V5"), "channels" },
        };

        var answer = await Site.Physician.CallAsync(HttpMethod.Post, "/api/studies", form);
        await Site.SettledAsync((long)answer.Json["id"]!);

        var stored = Formats.StudyReader.Read(Site.LastRequest!.Files, new());
        Assert.Equal((80.5, 163), (stored.Recording.MissingEndSeconds, stored.DeviceValues?.MaxBeatsPerMinute));
        Assert.Equal(["I", "V5"], stored.Recording.Leads.Select(lead => lead.Name));
    }

    [Fact]
    public async Task The_worklist_finds_names_in_any_spelling_and_takes_no_text_for_a_pattern()
    {
        var id = (await Site.StudyAsync("FOUND-7", "Échantillon^Zoë", day: 20)).Id;

        string[] matching =
        [
            "search=zoe, ECHANT", "search=found-7&conclusion=positive&delivery=delivered",
            "from=2026-03-20&to=2026-03-20&state=held,reported",
        ];
        foreach (var query in matching)
        {
            Assert.Equal([id], await IdsAsync(query));
            Assert.Contains("Zoë", (await Site.Viewer.OpenAsync($"/?{query}")).Text);
        }

        string[] others =
        [
            "search=z%25e", "search=zo_", "search=zoe&state=signed", "search=zoe&conclusion=negative",
            "search=zoe&delivery=parked", "search=zoe&delivery=none", "search=zoe&to=2026-03-19",
        ];
        foreach (var query in others)
        {
            Assert.Empty(await IdsAsync(query));
            Assert.DoesNotContain("Zoë", (await Site.Viewer.OpenAsync($"/?{query}")).Text);
        }

        Assert.Equal(HttpStatusCode.BadRequest, (await Site.Viewer.OpenAsync("/api/studies?state=sined")).Status);
    }

    [Fact]
    public async Task Pages_of_the_worklist_neither_skip_nor_repeat_when_studies_arrive()
    {
        await AddAsync(0, 60);
        var first = await Site.Viewer.GetAsync("/api/studies?search=paged");
        await AddAsync(60, 3);

        var second = await IdsAsync($"search=paged&before={first["next"]}");

        Assert.Equal((Listing.PageSize, 10), (first["items"]!.AsArray().Count, second.Count));
        Assert.Equal((long)first["items"]![Listing.PageSize - 1]!["id"]! - 1, second[0]);

        Task AddAsync(int from, int count) => Site.Get<Database>().StepAsync(records => records.AddRangeAsync(
            Enumerable.Range(from, count).Select(number => new StoredStudy
            {
                StudyInstanceUid = $"9.{number}",
                Folder = "none",
                SearchText = "PAGED",
                State = StudyState.NotApplicable,
            })));
    }

    private async Task<List<long>> IdsAsync(string query) =>
        [.. (await Site.Viewer.GetAsync($"/api/studies?{query}"))["items"]!.AsArray().Select(row => (long)row!["id"]!)];
}
