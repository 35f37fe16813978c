using System;
using Microsoft.EntityFrameworkCore.Migrations;
using Npgsql.EntityFrameworkCore.PostgreSQL.Metadata;

#nullable disable

namespace EcgPacs.Storage.Databases.PostgreSql.Migrations
{
    /// <inheritdoc />
    public partial class PerformedSteps : Migration
    {
        /// <inheritdoc />
        protected override void Up(MigrationBuilder migrationBuilder)
        {
            migrationBuilder.CreateTable(
                name: "AwaitedCommitments",
                columns: table => new
                {
                    Id = table.Column<long>(type: "bigint", nullable: false)
                        .Annotation("Npgsql:ValueGenerationStrategy", NpgsqlValueGenerationStrategy.IdentityByDefaultColumn),
                    DeliveryId = table.Column<long>(type: "bigint", nullable: false),
                    TransactionUid = table.Column<string>(type: "text", nullable: true),
                    ExpiresAt = table.Column<DateTime>(type: "timestamp with time zone", nullable: false),
                    Failure = table.Column<string>(type: "text", nullable: true),
                    DueAt = table.Column<DateTime>(type: "timestamp with time zone", nullable: true),
                    LeaseToken = table.Column<string>(type: "text", nullable: true),
                    LeasedUntil = table.Column<DateTime>(type: "timestamp with time zone", nullable: true)
                },
                constraints: table =>
                {
                    table.PrimaryKey("PK_AwaitedCommitments", x => x.Id);
                    table.ForeignKey(
                        name: "FK_AwaitedCommitments_Deliveries_DeliveryId",
                        column: x => x.DeliveryId,
                        principalTable: "Deliveries",
                        principalColumn: "Id",
                        onDelete: ReferentialAction.Cascade);
                });

            migrationBuilder.CreateTable(
                name: "OwedCommitments",
                columns: table => new
                {
                    Id = table.Column<long>(type: "bigint", nullable: false)
                        .Annotation("Npgsql:ValueGenerationStrategy", NpgsqlValueGenerationStrategy.IdentityByDefaultColumn),
                    Title = table.Column<string>(type: "text", nullable: false),
                    Request = table.Column<byte[]>(type: "bytea", nullable: false),
                    ReceivedAt = table.Column<DateTime>(type: "timestamp with time zone", nullable: false),
                    Failures = table.Column<int>(type: "integer", nullable: false),
                    DueAt = table.Column<DateTime>(type: "timestamp with time zone", nullable: true),
                    LeaseToken = table.Column<string>(type: "text", nullable: true),
                    LeasedUntil = table.Column<DateTime>(type: "timestamp with time zone", nullable: true)
                },
                constraints: table =>
                {
                    table.PrimaryKey("PK_OwedCommitments", x => x.Id);
                });

            migrationBuilder.CreateTable(
                name: "PerformedSteps",
                columns: table => new
                {
                    Id = table.Column<long>(type: "bigint", nullable: false)
                        .Annotation("Npgsql:ValueGenerationStrategy", NpgsqlValueGenerationStrategy.IdentityByDefaultColumn),
                    SopInstanceUid = table.Column<string>(type: "text", nullable: false),
                    StudyInstanceUid = table.Column<string>(type: "text", nullable: true),
                    State = table.Column<string>(type: "text", nullable: false),
                    Work = table.Column<string>(type: "text", nullable: false),
                    ChangedAt = table.Column<DateTime>(type: "timestamp with time zone", nullable: false)
                },
                constraints: table =>
                {
                    table.PrimaryKey("PK_PerformedSteps", x => x.Id);
                });

            migrationBuilder.CreateIndex(
                name: "IX_Objects_SopInstanceUid",
                table: "Objects",
                column: "SopInstanceUid");

            migrationBuilder.CreateIndex(
                name: "IX_AwaitedCommitments_DeliveryId",
                table: "AwaitedCommitments",
                column: "DeliveryId");

            migrationBuilder.CreateIndex(
                name: "IX_AwaitedCommitments_DueAt",
                table: "AwaitedCommitments",
                column: "DueAt");

            migrationBuilder.CreateIndex(
                name: "IX_AwaitedCommitments_TransactionUid",
                table: "AwaitedCommitments",
                column: "TransactionUid");

            migrationBuilder.CreateIndex(
                name: "IX_OwedCommitments_Title_DueAt",
                table: "OwedCommitments",
                columns: new[] { "Title", "DueAt" });

            migrationBuilder.CreateIndex(
                name: "IX_PerformedSteps_SopInstanceUid",
                table: "PerformedSteps",
                column: "SopInstanceUid",
                unique: true);

            migrationBuilder.CreateIndex(
                name: "IX_PerformedSteps_StudyInstanceUid",
                table: "PerformedSteps",
                column: "StudyInstanceUid");
        }

        /// <inheritdoc />
        protected override void Down(MigrationBuilder migrationBuilder)
        {
            migrationBuilder.DropTable(
                name: "AwaitedCommitments");

            migrationBuilder.DropTable(
                name: "OwedCommitments");

            migrationBuilder.DropTable(
                name: "PerformedSteps");

            migrationBuilder.DropIndex(
                name: "IX_Objects_SopInstanceUid",
                table: "Objects");
        }
    }
}
