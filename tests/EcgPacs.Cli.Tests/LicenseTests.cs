namespace EcgPacs.Cli.Tests;

public sealed class LicenseTests
{
    [Fact]
    public void The_notices_name_every_package_that_is_shipped() => ShippedLicenses.Check(AppContext.BaseDirectory);
}
