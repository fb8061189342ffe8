using Pppm.Codes;
using Pppm.Optics;
using Pppm.Receivers;

namespace Pppm.Cli.Links.Tables;

/// <summary>What a modulator must send: one row for each mode, in square roots of photons at the receiver's input.</summary>
internal sealed class AmplitudeTable(Link link)
{
    /// <summary>About 30 GB.</summary>
    public const long MaxModes = 1_000_000_000;

    private readonly double _unit = Math.Sqrt(link.Energy);

    // There are only a few levels, and printing a number costs more than finding it.
    private readonly Dictionary<double, string> _levels = [];

    public static TableKind Kind { get; } =
        new("amplitudes", new("codeword"), new("mode"), new("in_phase"), new("quadrature"));

    public void WriteRows(TextWriter writer, long number, Codeword codeword)
    {
        var light = link.HasNetwork
            ? codeword.Transmitted(link.Modes, link.Energy, link.ConstantEnvelope)
            : InOwnSlot(codeword);
        for (var mode = 0; mode < light.Length; mode++)
        {
            writer.WriteLine(
                $"{number},{mode},{Text(light[mode].Amplitude.Real)},{Text(light[mode].Amplitude.Imaginary)}"
            );
        }
    }

    private CoherentState[] InOwnSlot(Codeword codeword)
    {
        var light = new CoherentState[link.Modes];
        codeword.Place(light, link.Photons, constantEnvelope: false);
        return light;
    }

    // Rounding hides the transform's last bits, so that equal levels read alike and a dark mode is 0.
    private string Text(double amplitude)
    {
        var level = Math.Round(amplitude / _unit, 12) + 0.0;
        return _levels.TryGetValue(level, out var text) ? text : _levels[level] = $"{level * _unit:g12}";
    }
}
