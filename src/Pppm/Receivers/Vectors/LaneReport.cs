using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using static Pppm.Receivers.Vectors.Arithmetic.LaneMath;
using Lanes = System.Runtime.Intrinsics.Vector512<double>;

namespace Pppm.Receivers.Vectors;

/// <summary>Eight codewords and their clicks. It holds until the kernel sends again.</summary>
internal readonly ref struct LaneReport(OpticalSetup setup, LaneCodewords sent, ReadOnlySpan<LaneClick> clicks)
{
    public LaneCodewords Sent { get; } = sent;

    /// <summary>The clicks by rank. A lane may pass over a rank, and click in a later one.</summary>
    public ReadOnlySpan<LaneClick> Clicks { get; } = clicks;

    /// <summary>Writes each lane's <see cref="Outcome.Packed"/>, where no click has spilt.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void CopyOutcomes(Span<long> outcomes)
    {
        var packed = Sent.Count * Outcome.PulseUnit;
        var isSilent = Lanes.Zero;
        foreach (ref readonly var click in Clicks)
        {
            var sign = Sent.SignOn(click.Port);
            var isWrong = Vector512.LessThan(sign * click.Sign, Lanes.Zero);
            var hit = (Vector512.Abs(sign) * Outcome.HitUnit) + (isWrong & All(Outcome.WrongSignUnit));
            packed += click.Mask & (All(Outcome.ClickUnit) + hit);
            isSilent |= click.Mask & Vector512.Equals(click.Sign, Lanes.Zero);
        }

        packed += isSilent & All(setup.ReadsSigns ? Outcome.SilentUnit : 0);
        Whole(packed).CopyTo(outcomes);
    }

    /// <summary>Refills the detection of one arrival for each lane.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void CopyTo(ReadOnlySpan<Arrival> arrivals)
    {
        foreach (var arrival in arrivals)
        {
            arrival.Detection.Clear();
        }

        foreach (ref readonly var click in Clicks)
        {
            for (var lanes = click.Mask.ExtractMostSignificantBits(); lanes != 0; lanes &= lanes - 1)
            {
                var lane = (int)ulong.TrailingZeroCount(lanes);
                var count = new Click((int)click.Port[lane], click.Time[lane], (int)click.Sign[lane])
                {
                    Count = (int)click.Count[lane],
                };
                var detection = arrivals[lane].Detection;
                detection.Register(count, setup);
                detection.Quadrature = click.Real[lane];
            }
        }
    }
}
