using Pppm.Numerics;
using Pppm.Optics;

namespace Pppm.Receivers;

/// <summary>
/// The paper's receiver. A lone click's leftover goes to a Dolinar loop designed for one pulse. At a second click the
/// other ports are no longer watched, the first port is attenuated to match the second, and the two meet on a beam
/// splitter. Which output clicks gives the relative sign, and its leftover gives the common sign.
/// </summary>
internal sealed class CombiningReceiver(double photons, Hardware? hardware, int? steps, bool constantEnvelope)
    : VacuumOrPulseReceiver(photons, hardware, steps)
{
    internal override void Read(PortLight light, ref RandomSource random, Detection detection)
    {
        Detector.Watch(light, ref random, Frozen);
        if (Frozen.Count == 1)
        {
            ReadSign(Frozen[0], DesignPhotons, ref random, detection);
        }
        else if (Frozen.Count > 1)
        {
            var first = TakeEarliest(ref random);
            var second = TakeEarliest(ref random);
            Record(first, detection);
            Record(second, detection);
            var (lower, upper) = first.Port < second.Port ? (first, second) : (second, first);
            var (lowerSign, upperSign) = Combine(lower, upper, second.Time, ref random, detection.Trace);
            detection.Add(lower.Port, lower.Time, lowerSign);
            detection.Add(upper.Port, upper.Time, upperSign);
        }
    }

    // Both pulses are read from the second click on, which discards the surplus that the first port stored.
    private (int Lower, int Upper) Combine(
        FrozenPort lower,
        FrozenPort upper,
        double start,
        ref RandomSource random,
        List<ReceiverStep>? trace
    )
    {
        trace?.Add(new(StepKind.Combine, lower.Port, start, 0));
        var (sum, difference) = constantEnvelope
            ? BeamSplitter.Balanced.Mix(UndoPhaseShift(upper, lower), UndoPhaseShift(lower, upper))
            : BeamSplitter.Balanced.Mix(upper.State, lower.State);
        var sumTime = Detector.FirstClick(start, sum, ref random) ?? double.PositiveInfinity;
        var differenceTime = Detector.FirstClick(start, difference, ref random) ?? double.PositiveInfinity;
        var time = Math.Min(sumTime, differenceTime);
        if (time > 1)
        {
            return (0, 0);
        }

        var relative =
            sumTime == differenceTime ? random.NextSign()
            : sumTime < differenceTime ? 1
            : -1;
        trace?.Add(new(StepKind.CombinedClick, lower.Port, time, relative));
        var common = Detector.Dolinar.ReadFrom(
            time,
            relative > 0 ? sum : difference,
            DesignPhotons,
            ref random,
            trace,
            lower.Port
        );
        return (common, common * relative);
    }

    private FrozenPort TakeEarliest(ref RandomSource random)
    {
        var earliest = 0;
        var least = double.PositiveInfinity;
        for (var index = 0; index < Frozen.Count; index++)
        {
            var precedence = Detector.Precedence(Frozen[index].Time, ref random);
            if (precedence < least)
            {
                earliest = index;
                least = precedence;
            }
        }

        var port = Frozen[earliest];
        Frozen.RemoveAt(earliest);
        return port;
    }
}
