using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Pppm.Numerics;
using Pppm.Optics;
using Pppm.Receivers;
using static Pppm.Simulation.Vectors.LaneMath;
using Lanes = System.Runtime.Intrinsics.Vector512<double>;

namespace Pppm.Simulation.Vectors;

/// <summary>
/// The receivers for eight codewords at once, for hard decisions. The runtime maps the eight lanes on 512-bit, 256-bit
/// or narrower instructions, all with the same result. An instance serves one thread.
/// </summary>
internal sealed class VectorKernel(Link link, HadamardNetwork device, bool fullNetwork)
{
    // With a mean of at most 64, more clicks than the buffer holds have a chance below 1e-270.
    private const int MostMeanClicks = 64,
        MostClicks = 512,
        MostNetworkModes = 4096;

    private readonly LanePorts _ports = new(link, device, fullNetwork);
    private readonly LaneDolinar _dolinar = new(link.Hardware);
    private readonly Aligned<LaneClick> _clicks = new(Math.Clamp(link.Modes, 3, MostClicks));
    private readonly Aligned<LaneRandom> _random = new(1);
    private readonly double _photons = link.DetectedPhotons,
        _noise = link.Hardware.Noise;

    public static bool Supports(Link link, bool fullNetwork) =>
        link is { Steps: null, ConstantEnvelope: false, Hardware.HasIdealLoop: true }
        && link.DetectedPhotons > 1e-100
        && link.DetectedPhotons + (link.Modes * link.Hardware.Noise) <= MostMeanClicks
        && (!fullNetwork || link.Modes <= MostNetworkModes);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Send(int codewords, ref RandomSource seeds, OutcomeCounter counter)
    {
        ref var random = ref _random.Span[0];
        random = new(ref seeds);
        Span<long> outcomes = stackalloc long[Lanes.Count];
        for (var left = codewords; left > 0; left -= Lanes.Count)
        {
            var packed = _ports.Draw(ref random);
            packed += link.Kind switch
            {
                ReceiverKind.Dolinar => ReadAlone(_ports.Only(), All(_photons), ref random),
                ReceiverKind.Combining => ReadCombining(ref random),
                _ => ReadSeparately(ref random),
            };
            Whole(packed).CopyTo(outcomes);
            foreach (var outcome in outcomes[..Math.Min(left, Lanes.Count)])
            {
                counter.Count(outcome);
            }
        }
    }

    // A click's part of the packed outcome, given the sign that was read for it (0 for none).
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Lanes Score(in LaneClick click, Lanes sign) =>
        (click.Mask & All(Outcome.ClickUnit))
        + (Vector512.Abs(click.Sent) * Outcome.HitUnit)
        + (Vector512.LessThan(click.Sent * sign, Lanes.Zero) & All(Outcome.WrongSignUnit));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Lanes ReadAlone(in LaneClick click, in Lanes design, ref LaneRandom random) =>
        Score(click, link.ReadsSigns ? _dolinar.Read(click, design, ref random) : Lanes.Zero);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Lanes ReadSeparately(ref LaneRandom random)
    {
        var (ranks, clicks, time) = (0, Lanes.Zero, Lanes.Zero);
        var found = _clicks.Span;
        for (; ranks < Math.Min(found.Length, link.Modes); ranks++)
        {
            _ports.NextClick(time, ref random, out found[ranks]);
            if (!Any(found[ranks].Mask))
            {
                break;
            }

            time = found[ranks].Time;
            clicks += found[ranks].Mask & Lanes.One;
        }

        var (design, packed) = (All(_photons) / clicks, Lanes.Zero);
        for (var rank = 0; rank < ranks; rank++)
        {
            packed += ReadAlone(found[rank], design, ref random);
        }

        return packed;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Lanes ReadCombining(ref LaneRandom random)
    {
        var found = _clicks.Span;
        ref LaneClick first = ref found[0],
            second = ref found[1],
            leftover = ref found[2];
        _ports.NextClick(Lanes.Zero, ref random, out first);
        _ports.NextClick(first.Time, ref random, out second);

        // The splitter conserves power, so its two outputs together click as the two ports would.
        var both = first.Photons + second.Photons + All(2 * _noise);
        var sumRate = (both * 0.5) + (first.Real * second.Real) + (first.Imaginary * second.Imaginary);
        var time = second.Time + (random.NextExponential() / both);
        var relative = If(Vector512.LessThan(random.NextUniform() * both, sumRate), Lanes.One, -Lanes.One);
        var silent = Vector512.AndNot(second.Mask, Vector512.LessThan(time, Lanes.One));
        leftover.Mask = Vector512.AndNot(first.Mask, silent);
        leftover.Time = If(second.Mask, time, first.Time);
        leftover.Real = If(second.Mask, (first.Real + (relative * second.Real)) * Math.Sqrt(0.5), first.Real);
        leftover.Imaginary = If(
            second.Mask,
            (first.Imaginary + (relative * second.Imaginary)) * Math.Sqrt(0.5),
            first.Imaginary
        );
        var sign = _dolinar.Read(leftover, All(_photons), ref random) & leftover.Mask;
        return Score(first, sign) + Score(second, sign * relative) + (silent & All(Outcome.SilentUnit));
    }
}
