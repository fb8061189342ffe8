using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Pppm.Codes;
using Pppm.Numerics;
using Pppm.Optics;
using static Pppm.Receivers.Vectors.LaneMath;
using Lanes = System.Runtime.Intrinsics.Vector512<double>;

namespace Pppm.Receivers.Vectors;

/// <summary>
/// A receiver for eight codewords at once, for hard decisions. The runtime maps the eight lanes on 512-bit, 256-bit
/// or narrower instructions, all with the same result. An instance serves one thread.
/// </summary>
internal abstract class VectorKernel(OpticalSetup setup, HadamardNetwork device, bool fullNetwork)
{
    // With a mean of at most 64, more clicks than the buffer holds have a chance below 1e-270.
    private const int MostMeanClicks = 64;
    private const int MostClicks = 512;
    private const int MostNetworkModes = 4096;

    private readonly Aligned<LaneRandom> _random = new(1);

    /// <summary>What the lanes model. A link with any other imperfection goes to the readable receivers.</summary>
    protected static IReadOnlyList<Imperfection> Handles { get; } =
    [
        Imperfection.Efficiency,
        Imperfection.StageLoss,
        Imperfection.Noise,
        Imperfection.Visibility,
        Imperfection.PhaseNoise,
        Imperfection.SplitterError,
        Imperfection.Pixels,
        Imperfection.Guard,
    ];

    protected OpticalSetup Setup { get; } = setup;

    protected LanePorts Ports { get; } = new(setup, device, fullNetwork);

    protected LaneDolinar Dolinar { get; } = new(setup.Hardware);

    protected Aligned<LaneClick> Clicks { get; } = new(Math.Clamp(setup.Modes, 3, MostClicks));

    protected double Photons { get; } = setup.DetectedPhotons;

    /// <summary>Whether the lanes can hold the codewords, and read them in the way that is asked for.</summary>
    public static bool Fits(OpticalSetup setup, bool fullNetwork) =>
        setup is { Steps: null, ConstantEnvelope: false, IsNumberResolving: false }
        && !(fullNetwork && setup.Phasing == Phasing.Fanned)
        && setup.DetectedPhotons > 1e-100
        && setup.DetectedPhotons + (setup.Modes * setup.Hardware.Noise) <= MostMeanClicks
        && (!fullNetwork || setup.Modes <= MostNetworkModes);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Send(int codewords, ref RandomSource seeds, OutcomeCounter counter)
    {
        ref var random = ref _random.Span[0];
        random = new(ref seeds);
        Span<long> outcomes = stackalloc long[Lanes.Count];
        for (var left = codewords; left > 0; left -= Lanes.Count)
        {
            var packed = Ports.Draw(ref random);
            packed += Read(ref random);
            Whole(packed).CopyTo(outcomes);
            foreach (var outcome in outcomes[..Math.Min(left, Lanes.Count)])
            {
                counter.Count(outcome);
            }
        }
    }

    /// <summary>
    /// Reads the codewords that were just drawn, and returns their packed outcomes without the pulse count.
    /// </summary>
    protected abstract Lanes Read(ref LaneRandom random);

    /// <summary>A click's part of the packed outcome, given the sign that was read for it (0 for none).</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    protected static Lanes Score(in LaneClick click, Lanes sign) =>
        (click.Mask & All(Outcome.ClickUnit))
        + (Vector512.Abs(click.Sent) * Outcome.HitUnit)
        + (Vector512.LessThan(click.Sent * sign, Lanes.Zero) & All(Outcome.WrongSignUnit));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected Lanes ReadAlone(in LaneClick click, in Lanes design, ref LaneRandom random) =>
        Score(click, Setup.ReadsSigns ? Dolinar.Read(click, design, ref random) : Lanes.Zero);
}
