using Pppm.Optics;
using Pppm.Rates.Models;

namespace Pppm.Rates.Schemes;

/// <summary>A scheme that sends and reads each mode alone, with no network.</summary>
internal abstract class OneModeScheme(string name, string summary, ReceiverModel receiver)
    : Scheme(
        name,
        summary,
        receiver.Handles.Except(Imperfection.OfNetwork),
        immuneTo: [.. Imperfection.OfNetwork, .. Imperfection.OfLoop]
    )
{
    internal override ReceiverModel Receiver { get; } = receiver;

    internal override bool Fits(OperatingPoint point) => true;

    internal override string? ClosedFormObstacle(OperatingPoint point) =>
        Receiver.ClosedFormObstacle(CodeShape.OfOneMode(point), point.Hardware);
}
