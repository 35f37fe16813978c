using System;
using System.Collections.Generic;
using System.IO;
using System.Linq;
using System.Text;
using System.Text.RegularExpressions;
using System.Xml.Linq;
using Microsoft.Build.Framework;

/// <summary>
/// Writes each licence text and notice once, under the works that it is for. MSBuild compiles this for .NET Standard.
/// </summary>
public sealed class WriteNotices : Microsoft.Build.Utilities.Task
{
    private static readonly Regex OwnText = new("^(licen[sc]e|notice|third-?party-?notices)", RegexOptions.IgnoreCase);

    private readonly List<(string Work, string Text)> notices = new();

    /// <summary>The shipped files that come from NuGet packages.</summary>
    public ITaskItem[] PackageFiles { get; set; }

    /// <summary>Works with the metadata License and Copyright.</summary>
    public ITaskItem[] OtherWorks { get; set; }

    /// <summary>Has the text of each licence, named by its SPDX identifier.</summary>
    public string LicenseFolder { get; set; }

    public string OutputFile { get; set; }

    public override bool Execute()
    {
        foreach (var work in OtherWorks)
        {
            AddLicense(work.ItemSpec, work.GetMetadata("Copyright"), work.GetMetadata("License"));
        }

        foreach (var specification in PackageFiles.Select(FindSpecification).Distinct().OrderBy(path => path))
        {
            AddPackage(specification);
        }

        if (!Log.HasLoggedErrors)
        {
            Write();
        }

        return !Log.HasLoggedErrors;
    }

    private static string FindSpecification(ITaskItem file)
    {
        var name = file.GetMetadata("NuGetPackageId").ToLowerInvariant() + ".nuspec";
        var folder = Path.GetDirectoryName(file.GetMetadata("FullPath"));
        while (!File.Exists(Path.Combine(folder, name)))
        {
            folder = Path.GetDirectoryName(folder) ?? throw new FileNotFoundException($"No {name} is above {file}.");
        }

        return Path.Combine(folder, name);
    }

    private void AddPackage(string specification)
    {
        var metadata = XDocument.Load(specification).Root.Elements().First();
        XElement Field(string name) => metadata.Element(metadata.Name.Namespace + name);

        var package = $"{Field("id").Value} {Field("version").Value}";
        var copyright = Field("copyright")?.Value ?? $"By {Field("authors").Value}";
        var folder = Path.GetDirectoryName(specification);
        var files = Directory.GetFiles(folder).Where(file => OwnText.IsMatch(Path.GetFileName(file))).ToList();
        var license = Field("license");
        if ((string)license?.Attribute("type") == "file")
        {
            files.Add(Path.Combine(folder, license.Value.Replace('\\', '/')));
        }
        else
        {
            AddLicense(package, copyright, license?.Value ?? "no stated licence");
        }

        notices.AddRange(files.Distinct().OrderBy(file => file).Select(file => (package, File.ReadAllText(file))));
    }

    /// <param name="expression">An SPDX identifier, or a choice of several with OR.</param>
    private void AddLicense(string work, string copyright, string expression)
    {
        var file = Regex.Split(expression, " OR ")
            .Select(identifier => Path.Combine(LicenseFolder, identifier + ".txt"))
            .FirstOrDefault(File.Exists);
        if (file is null)
        {
            Log.LogError($"{work} is under {expression}. If that may be shipped, add its text to {LicenseFolder}.");
            return;
        }

        notices.Add(($"{work} ({Path.GetFileNameWithoutExtension(file)}): {copyright}", File.ReadAllText(file)));
    }

    private void Write()
    {
        var output = new StringBuilder("EcgPacs is under the licence in LICENSE. It ships these works of others.\n");
        foreach (var text in notices.GroupBy(notice => notice.Text.Replace("\r", "").Trim(), notice => notice.Work))
        {
            output.Append($"\n{new string('=', 80)}\n{string.Join("\n", text)}\n\n{text.Key}\n");
        }

        Directory.CreateDirectory(Path.GetDirectoryName(OutputFile));
        File.WriteAllText(OutputFile, output.ToString());
    }
}
