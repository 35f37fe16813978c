using System;
using Microsoft.EntityFrameworkCore.Migrations;

#nullable disable

namespace EcgPacs.Storage.Databases.Sqlite.Migrations
{
    /// <inheritdoc />
    public partial class Retractions : Migration
    {
        /// <inheritdoc />
        protected override void Up(MigrationBuilder migrationBuilder)
        {
            migrationBuilder.AddColumn<string>(
                name: "Corrections",
                table: "Versions",
                type: "TEXT",
                nullable: true);

            migrationBuilder.AddColumn<long>(
                name: "OrderId",
                table: "Versions",
                type: "INTEGER",
                nullable: true);

            migrationBuilder.AddColumn<string>(
                name: "ResultNumber",
                table: "Versions",
                type: "TEXT",
                nullable: true);

            migrationBuilder.AddColumn<string>(
                name: "Retraction",
                table: "Versions",
                type: "TEXT",
                nullable: true);

            migrationBuilder.AddColumn<string>(
                name: "SearchText",
                table: "Versions",
                type: "TEXT",
                nullable: true);

            migrationBuilder.AddColumn<string>(
                name: "ResultNumber",
                table: "Studies",
                type: "TEXT",
                nullable: true);

            migrationBuilder.AddColumn<string>(
                name: "SecondTest",
                table: "Studies",
                type: "TEXT",
                nullable: true);

            migrationBuilder.AddColumn<string>(
                name: "UnsignedAssessment",
                table: "Studies",
                type: "TEXT",
                nullable: true);

            migrationBuilder.AddColumn<string>(
                name: "UnsignedConclusion",
                table: "Studies",
                type: "TEXT",
                nullable: true);

            migrationBuilder.AddColumn<bool>(
                name: "WasAnswered",
                table: "Orders",
                type: "INTEGER",
                nullable: false,
                defaultValue: false);

            migrationBuilder.AddColumn<string>(
                name: "SearchText",
                table: "Messages",
                type: "TEXT",
                nullable: true);

            migrationBuilder.AddColumn<string>(
                name: "Basis",
                table: "Deliveries",
                type: "TEXT",
                nullable: true);

            migrationBuilder.AddColumn<int>(
                name: "Rebuffs",
                table: "Deliveries",
                type: "INTEGER",
                nullable: false,
                defaultValue: 0);

            migrationBuilder.CreateTable(
                name: "Drafts",
                columns: table => new
                {
                    StudyId = table.Column<long>(type: "INTEGER", nullable: false),
                    AccountId = table.Column<string>(type: "TEXT", nullable: false),
                    VersionNumber = table.Column<int>(type: "INTEGER", nullable: false),
                    Conclusion = table.Column<string>(type: "TEXT", nullable: true),
                    Assessment = table.Column<string>(type: "TEXT", nullable: true),
                    Interpretation = table.Column<string>(type: "TEXT", nullable: false),
                    AmendmentReason = table.Column<string>(type: "TEXT", nullable: true),
                    SavedAt = table.Column<DateTime>(type: "TEXT", nullable: false)
                },
                constraints: table =>
                {
                    table.PrimaryKey("PK_Drafts", x => new { x.StudyId, x.AccountId });
                    table.ForeignKey(
                        name: "FK_Drafts_Studies_StudyId",
                        column: x => x.StudyId,
                        principalTable: "Studies",
                        principalColumn: "Id",
                        onDelete: ReferentialAction.Cascade);
                });

            migrationBuilder.CreateIndex(
                name: "IX_Versions_OrderId",
                table: "Versions",
                column: "OrderId");
        }

        /// <inheritdoc />
        protected override void Down(MigrationBuilder migrationBuilder)
        {
            migrationBuilder.DropTable(
                name: "Drafts");

            migrationBuilder.DropIndex(
                name: "IX_Versions_OrderId",
                table: "Versions");

            migrationBuilder.DropColumn(
                name: "Corrections",
                table: "Versions");

            migrationBuilder.DropColumn(
                name: "OrderId",
                table: "Versions");

            migrationBuilder.DropColumn(
                name: "ResultNumber",
                table: "Versions");

            migrationBuilder.DropColumn(
                name: "Retraction",
                table: "Versions");

            migrationBuilder.DropColumn(
                name: "SearchText",
                table: "Versions");

            migrationBuilder.DropColumn(
                name: "ResultNumber",
                table: "Studies");

            migrationBuilder.DropColumn(
                name: "SecondTest",
                table: "Studies");

            migrationBuilder.DropColumn(
                name: "UnsignedAssessment",
                table: "Studies");

            migrationBuilder.DropColumn(
                name: "UnsignedConclusion",
                table: "Studies");

            migrationBuilder.DropColumn(
                name: "WasAnswered",
                table: "Orders");

            migrationBuilder.DropColumn(
                name: "SearchText",
                table: "Messages");

            migrationBuilder.DropColumn(
                name: "Basis",
                table: "Deliveries");

            migrationBuilder.DropColumn(
                name: "Rebuffs",
                table: "Deliveries");
        }
    }
}
