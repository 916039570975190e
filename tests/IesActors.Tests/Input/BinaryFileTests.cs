using IesActors.Input.Files;
using MiniExcelLibs;
using Parquet;
using Parquet.Schema;
using static IesActors.Tests.Support.SeriesOf;

namespace IesActors.Tests.Input;

public class BinaryFileTests
{
    private static readonly DateTime Start = new(2026, 1, 1, 0, 0, 0, DateTimeKind.Utc);

    // The second stamp has drifted, as a dragged column does; the last value is text.
    private static readonly object[][] Load =
    [
        ["Synthetic load", null],
        ["When", "MW"],
        [Start, 1.234],
        [Start.AddHours(1).AddMilliseconds(-4), 2],
        [Start.AddHours(2), "3,5"],
        ["Total", 6.734],
    ];

    [Fact]
    public void FindsTheSheetThatHasTheColumns() =>
        Near.Equal(
            [1.234, 2, 3.5],
            Read(
                "file: s.xlsx, column: MW, unit: MW, time: when",
                3,
                [
                    Workbook(
                        (
                            "Notes",
                            [
                                ["Read me", null],
                            ]
                        ),
                        ("Data", Load)
                    ),
                ]
            )
        );

    // In a process of its own, where no text has been decoded before.
    [Fact]
    public void InspectReadsAWorkbookFirstThing()
    {
        using var scratch = new Scratch();
        File.WriteAllBytes(scratch["s.xlsx"], Workbook(("Data", Load)).Bytes);
        Assert.Contains(
            "{file: s.xlsx, column: MW, unit: MW, time: When}",
            Child.IesIn(scratch.Root, "inspect", "s.xlsx").Exits(0).Output
        );
    }

    [Fact]
    public void AsksWhichSheetIsMeant()
    {
        CaseFile[] file =
        [
            Workbook(
                ("North", Load),
                (
                    "South",
                    [
                        ["When", "MW"],
                        [Start, 8],
                        [Start.AddHours(1), "n.a."],
                    ]
                )
            ),
        ];
        string Error(string keys) =>
            Assert
                .Throws<InputException>(() => Read($"file: s.xlsx, column: MW, unit: MW, time: When, {keys}", 1, file))
                .Message;
        Assert.Contains("'sheet': North, South", Error(""));
        Assert.Contains("Did you mean 'North'", Error("sheet: Norht"));
        Assert.StartsWith("s.xlsx[South]:3: 'n.a.'", Error("sheet: south"));
    }

    [Theory]
    [InlineData(true, 1)]
    [InlineData(false, 3)]
    public async Task ParquetStampsKeepTheirZone(bool isUtc, double first) =>
        Near.Equal(
            [first, first + 1],
            Read(
                "file: s.parquet, column: [load, fixed], unit: MW, time: t, where: {area: A}, zone: +02:00, gaps: interpolate",
                2,
                [await Parquet(isUtc)]
            )
        );

    [Fact]
    public async Task DamagedFilesGiveValuesOrAMessage()
    {
        CaseFile[] whole = [Workbook(("Data", Load)), await Parquet(isUtc: true)];
        Seeded.Check(400, random =>
        {
            var file = random.Pick(whole);
            var bytes = file.Bytes[..(random.Chance(0.1) ? random.Next(file.Bytes.Length) : file.Bytes.Length)];
            for (var i = 0; i < 2 && bytes.Length > 0; i++)
            {
                bytes[random.Next(bytes.Length)] = (byte)random.Next(256);
            }

            var error = Record.Exception(() =>
                Read(
                    $"file: {file.Name}, column: {(file == whole[0] ? "MW" : "fixed")}, unit: MW",
                    2,
                    [file with { Bytes = bytes }]
                )
            );
            Assert.True(error is null or InputException, $"{error}");
        });
    }

    // Left to itself, the library reads for ever in a footer that stops within a number.
    [Fact]
    public async Task AParquetFooterThatIsCutShortIsRefused()
    {
        var whole = (await Parquet(isUtc: true)).Bytes;
        var length = BitConverter.ToInt32(whole, whole.Length - 8);
        for (var kept = 0; kept < length; kept++)
        {
            byte[] cut = [.. whole[..^(8 + length - kept)], .. BitConverter.GetBytes(kept), .. "PAR1"u8];
            Assert.Contains(
                "damaged",
                Assert
                    .Throws<InputException>(() =>
                        Read("file: s.parquet, column: fixed, unit: MW", 2, [new("s.parquet", cut)])
                    )
                    .Message
            );
        }
    }

    internal static CaseFile Workbook(params (string Name, object[][] Rows)[] sheets)
    {
        using var stream = new MemoryStream();
        stream.SaveAs(
            sheets.ToDictionary(
                sheet => sheet.Name,
                sheet =>
                    (object)
                        sheet
                            .Rows.Select(row => row.Index().ToDictionary(cell => $"{cell.Index}", cell => cell.Item))
                            .ToList()
            ),
            printHeader: false
        );
        return new("s.xlsx", stream.ToArray());
    }

    // Two row groups of hours from midnight, in which load + fixed counts from 1. One load is null.
    private static async Task<CaseFile> Parquet(bool isUtc)
    {
        DataField[] fields =
        [
            new DateTimeDataField("t", DateTimeFormat.Timestamp, isUtc, DateTimeTimeUnit.Micros, isNullable: false),
            new DataField<string>("area"),
            new DataField<double?>("load"),
            new DataField<int>("fixed"),
        ];
        using var stream = new MemoryStream();
        await using (var writer = await ParquetWriter.CreateAsync(new ParquetSchema(fields), stream))
        {
            foreach (var hours in Enumerable.Range(0, 4).Chunk(2))
            {
                using var group = writer.CreateRowGroup();
                await group.WriteAsync<DateTime>(fields[0], hours.Select(hour => Start.AddHours(hour)).ToArray());
                await group.WriteAsync(fields[1], hours.Select(_ => "A").ToList());
                await group.WriteAsync<double>(
                    fields[2],
                    hours.Select(hour => hour == 1 ? (double?)null : hour).ToArray()
                );
                await group.WriteAsync<int>(fields[3], hours.Select(_ => 1).ToArray());
            }
        }

        return new("s.parquet", stream.ToArray());
    }
}
