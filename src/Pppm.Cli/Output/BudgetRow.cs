using Pppm.Numerics;
using Pppm.Optics;
using Pppm.Planning;
using Pppm.Rates;
using Pppm.Simulation;

namespace Pppm.Cli.Output;

/// <summary>One scheme at one distance. <paramref name="Hardware"/> is all of it, also what the scheme does not model.</summary>
internal sealed record BudgetRow(LinkBudget Link, RateEstimate Estimate, Hardware Hardware)
{
    public static IReadOnlyList<Field<BudgetRow>> Fields { get; } =
    [
        .. RateRows.FieldsOf<BudgetRow>(row => row.Design, row => row.Estimate.Rate.Value),
        new("distance_m", row => row.Link.Path.Distance),
        new("slot_s", row => row.Link.SlotSeconds),
        new("received_power_w", row => row.Link.ReceivedPower),
        new("bit_rate_bps", row => row.BitRate.Value),
        new("bit_rate_low_bps", row => row.IsSimulated ? row.BitRate.Low : null),
        new("bit_rate_high_bps", row => row.IsSimulated ? row.BitRate.High : null),
        new("rate_low", row => row.Estimate.Simulated?.RateLow),
        new("rate_high", row => row.Estimate.Simulated?.RateHigh),
        new("lower_bound", row => row.Estimate.Simulated?.IsLowerBound),
        new("codewords", row => row.Estimate.Simulated?.Codewords),
        new("seed", row => row.Estimate.Simulated?.Options.Seed),
        new("program_version", _ => SimulationRows.ProgramVersion),
        new("note", row => row.Note),
    ];

    public RateResult Design => Estimate.Design;

    public bool IsSimulated => Estimate.Simulated is not null;

    public Interval BitRate =>
        new(Link.BitRate(Estimate.Rate.Value), Link.BitRate(Estimate.Rate.Low), Link.BitRate(Estimate.Rate.High));

    /// <summary>The imperfections that any receiver would suffer, and that this scheme's formula leaves out.</summary>
    public string? Ignored =>
        (Imperfection.In(Hardware) & Setting.ClickDetector & ~Design.Scheme.Takes) is var ignored and not Setting.None
            ? $"ignores {string.Join(" and ", ignored.Names())}"
            : null;

    public string? Note =>
        string.Join(
            "; ",
            new[]
            {
                Design.Scheme.Role switch
                {
                    SchemeRole.Limit => "limit",
                    SchemeRole.Bound => "the paper's bound",
                    _ => null,
                },
                Ignored,
                Estimate.Simulated is { IsLowerBound: true } ? "lower bound" : null,
                Design.Caveat,
                Link.Path.Caveat(Link.Wavelength) is null ? null : "near field: power may be overstated",
            }.OfType<string>()
        )
            is { Length: > 0 } note
            ? note
            : null;
}
