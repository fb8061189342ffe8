using System.Globalization;
using Pppm.Coding;
using Pppm.Rates.Models;
using Pppm.Receivers;

namespace Pppm.Formats.Tables;

/// <summary>What the receiver reports: one row for each port that clicked.</summary>
internal sealed class DetectionTable(TableSource source, Link link, long codewords)
    : Recording(source, Kind, link, codewords)
{
    private const int Codeword = 0;
    private const int Port = 1;
    private const int Time = 2;
    private const int Sign = 3;

    public static TableKind Kind { get; } =
        new(
            "detections",
            new("codeword"),
            new("port", false, "slot"),
            new("time", Optional: true),
            new("sign", Optional: true)
        );

    /// <summary>Whether only the first codewords are wanted, so that the table may go on beyond them.</summary>
    public bool IsExcerpt { get; init; }

    public static bool HasTimes(TableReader table) => table.Has(Time);

    public static void WriteRows(TextWriter writer, long number, Detection detection)
    {
        foreach (var (port, time, sign) in detection.Clicks)
        {
            writer.WriteLine(string.Create(CultureInfo.InvariantCulture, $"{number},{port},{time},{sign}"));
        }
    }

    protected override IEnumerable<RecordedClick> Clicks(TableReader table)
    {
        if (Link.ReadsSigns && !table.Has(Sign))
        {
            throw table.Error(
                "there is no column sign: add it. Without signs a run can only be analysed, with --scheme ppm"
            );
        }

        while (table.Next())
        {
            var number = table.Whole(Codeword, (IsExcerpt ? FramePlan.MaxCodewords : Codewords) - 1);
            var port = (int)table.Whole(Port, Link.Modes - 1);
            var time = HasTimes(table) ? table.Fraction(Time, "a share of the slot, from 0 to 1") : 0;
            var sign = table.Sign(Sign);
            if (sign != 0 && !Link.ReadsSigns)
            {
                Source.Note($"{Source.Path} has signs, which ppm does not use.");
            }

            if (Link is { ReadsSigns: true, Receiver.StopsAtSecondClick: false } && sign == 0)
            {
                throw table.Refusal(Sign, "1 or -1");
            }

            yield return new(number, port, time, Link.ReadsSigns ? sign : 0);
        }
    }

    protected override void Add(RecordedClick click, Detection detection, TableReader table)
    {
        if (detection.HasClickOn(click.Port))
        {
            throw table.Error($"codeword {click.Codeword} has port {click.Port} twice: keep each port's first click");
        }

        detection.Add(click.Port, click.Time, click.Sign);
    }
}
