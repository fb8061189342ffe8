using Pppm.Numerics;
using Pppm.Rates;

namespace Pppm.Planning;

/// <summary>From the power sent to photons per mode at the receiver's input. A mode is one slot. Units are SI.</summary>
internal sealed record LinkBudget
{
    private const double Planck = 6.62607015e-34,
        LightSpeed = 299_792_458;

    /// <summary>The mean power sent.</summary>
    public required double Power
    {
        get;
        init => field = Require.Between("power", value, 1e-30, 1e12);
    }

    public required double Wavelength
    {
        get;
        init => field = Require.Between("wavelength", value, 1e-8, 1e-3);
    }

    public required double SlotSeconds
    {
        get;
        init => field = Require.Between("slot", value, 1e-15, 1000);
    }

    public required OpticalPath Path { get; init; }

    /// <summary>Further losses ahead of the receiver's input, as negative gains.</summary>
    public IReadOnlyList<Gain> Losses
    {
        get;
        init =>
            field = [
                .. value.Select(loss =>
                    loss with
                    {
                        Decibels = -Require.Between($"losses.{loss.Name}", -loss.Decibels, 0, 1000),
                    }
                ),
            ];
    } = [];

    /// <summary>Every gain and loss between <see cref="SentDbm"/> and <see cref="ReceivedDbm"/>.</summary>
    public IReadOnlyList<Gain> Lines => [.. Path.Gains(Wavelength), .. Losses];

    public double SentDbm => (10 * Math.Log10(Power)) + 30;

    public double ReceivedDbm => SentDbm + Lines.Sum(line => line.Decibels);

    public double ReceivedPower => Power * Math.Pow(10, Lines.Sum(line => line.Decibels) / 10);

    /// <summary>hc/λ, in joules.</summary>
    public double PhotonEnergy => Planck * LightSpeed / Wavelength;

    /// <summary>E: photons per mode at the receiver's input.</summary>
    public double Energy => PhotonRate(ReceivedPower) * SlotSeconds;

    /// <summary>The photons per second in light of this power and the link's wavelength.</summary>
    public double PhotonRate(double power) => power / PhotonEnergy;

    /// <summary>Bits per second, from bits per mode.</summary>
    public double BitRate(double rate) => rate / SlotSeconds;

    /// <summary>Refuses a link whose path formula does not hold, or whose energy lies outside the range of the rates.</summary>
    public LinkBudget RequireRatable() =>
        Energy is >= OperatingPoint.LeastEnergy and <= OperatingPoint.MostEnergy
            ? this
            : throw new InputException(
                "distance",
                FormattableString.Invariant(
                    $"{Path.Distance / 1000:g6} km leaves {ReceivedDbm:F1} dBm, or {Energy:g3} photons per mode: give a distance, power and losses that leave from {Require.Text(OperatingPoint.LeastEnergy)} to {OperatingPoint.MostEnergy:0e0}."
                )
            );

    public LinkBudget At(double distance) => this with { Path = Path with { Distance = distance } };
}
