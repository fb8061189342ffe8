using Pppm.Optics;
using Pppm.Rates;
using Pppm.Simulation;

namespace Pppm.Formats.Rows;

/// <summary>Turns the <see cref="RateFields"/> of a stored row back into the scheme's plan.</summary>
internal static class DesignReader
{
    /// <param name="row">The row.</param>
    /// <param name="energy">The energy that the plan was made for.</param>
    /// <param name="soft">Whether its rate counts the click times.</param>
    /// <param name="isFirstStream">Whether any dead time and feedback delay were of the first model.</param>
    /// <param name="ownSchemes">The user's schemes, which the catalogue does not know.</param>
    /// <param name="assume">Hears of hardware that every release has written, and that the row lacks.</param>
    public static RateResult Read(
        JsonRow row,
        double energy,
        bool soft,
        bool isFirstStream,
        IReadOnlyList<Scheme> ownSchemes,
        Action<string> assume
    )
    {
        var name = row.Text("scheme");
        var scheme = ownSchemes.FirstOrDefault(own => own.Name == name) ?? SchemeCatalogue.Named(name);
        var weights = row.Optional("weights")?.EnumerateArray().Select(weight => weight.GetDouble()).ToArray();
        var hardware = ReadHardware(row, assume);
        var point = new OperatingPoint(energy)
        {
            Modes = scheme.Takes.HasFlag(Setting.Modes) ? (int?)row.OptionalWhole("modes") : null,
            Weights = scheme.Takes.HasFlag(Setting.Weights) ? weights : null,
            P = scheme.Takes.HasFlag(Setting.Weights) ? null : row.Optional("p")?.GetDouble(),
            Steps = (int?)row.OptionalWhole("steps"),
            Soft = soft,
            ConstantEnvelope = row.Optional("constant_envelope")?.GetBoolean() ?? false,
            NumberResolving = row.IfPresent("pnr")?.GetBoolean() ?? false,
            SlotSeconds = row.IfPresent("slot_s")?.GetDouble(),
            IsFirstModel = isFirstStream && hardware.Lags,
            Hardware = hardware,
        };
        scheme.RequireApplicable(point);

        // A row does not say whether its displacement was given or tuned, and it matters only where the two differ.
        var applied = row.IfPresent("applied_displacement")?.GetDouble();
        var isGiven = !isFirstStream && applied != Simulator.Plan(scheme, point).AppliedDisplacement;
        point = point with { AppliedDisplacement = isGiven ? applied : null };

        return Simulator.Plan(scheme, point) with
        {
            Weights = weights,
        };
    }

    // A release that did not know a part simulated it as ideal.
    private static Hardware ReadHardware(JsonRow row, Action<string> assume)
    {
        var hardware = Hardware.Ideal;
        foreach (var imperfection in Imperfection.All)
        {
            if (row.Has(imperfection.Field))
            {
                hardware = imperfection.With(hardware, row.Optional(imperfection.Field)?.GetDouble());
            }
            else if (Imperfection.OfFirstFormat.Contains(imperfection))
            {
                assume($"\"{imperfection.Field}\" is missing, so that part is taken as ideal");
            }
        }

        return hardware;
    }
}
