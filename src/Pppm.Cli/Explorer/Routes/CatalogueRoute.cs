using System.Globalization;
using System.Text.Json;
using Pppm.Cli.Options;
using Pppm.Coding.Mapping;
using Pppm.Formats;
using Pppm.Formats.Units;
using Pppm.Optics;
using Pppm.Planning;
using Pppm.Rates;

namespace Pppm.Cli.Explorer.Routes;

/// <summary>
/// What the page builds its controls from, so that it knows a new scheme or example without being changed.
/// </summary>
internal static class CatalogueRoute
{
    public static Route Route { get; } = new("/api/catalogue", [], [Reply.JsonFormat], Answer);

    private static void Answer(Job job) =>
        job.Reply.Json(
            new
            {
                Version = Release.Version,
                Schemes = SchemeCatalogue.All.Select(scheme => new
                {
                    scheme.Name,
                    scheme.Summary,
                    scheme.CanBeSimulated,
                    Role = JsonNamingPolicy.SnakeCaseLower.ConvertName(scheme.Role.ToString()),
                    Takes = scheme.FlagNames,
                }),
                Flags = Query
                    .LinkFlags.Concat([Flags.Seed, Flags.Codewords])
                    .ToDictionary(flag => flag.Name, flag => flag.Help),
                Hardware = Imperfection.All.Select(ControlOf),
                Presets = ScenarioFile
                    .ExampleNames.Select(ScenarioFile.Example)
                    .Select(scenario => new { scenario.Name, Flags = FlagsOf(scenario) }),
            }
        );

    // As flags, a preset can be changed one value at a time, and its command line needs no file.
    private static Dictionary<string, string> FlagsOf(Scenario scenario)
    {
        var point = scenario.Point;
        var flags = GridAxis
            .All.Prepend(GridAxis.Energy)
            .Where(axis => axis.IsSet(point))
            .ToDictionary(
                axis => axis.Flag.Name,
                axis => Spelt(axis.Imperfection?.Unit, axis.Get(point).GetValueOrDefault())
            );
        if (scenario.NumberResolving)
        {
            flags[Flags.Pnr.Name] = "true";
        }

        flags[Flags.Slot.Name] = Digits(scenario.SlotSeconds * 1e9) + "ns";
        return flags;
    }

    private static string Spelt(HardwareUnit? unit, double value) =>
        Digits(unit?.InUsualUnit(value) ?? value) + unit?.UsualSymbol();

    private static object ControlOf(Imperfection imperfection) =>
        new
        {
            imperfection.Name,
            Label = imperfection.Title,
            Symbol = imperfection.Unit.UsualSymbol(),
            Note = imperfection.Unit.UsualSymbol() == "" ? imperfection.Unit.Words() : null,
            imperfection.Ideal,
            imperfection.WorsensDownwards,
            imperfection.Usual,
        };

    private static string Digits(double value) => value.ToString("g9", CultureInfo.InvariantCulture);
}
