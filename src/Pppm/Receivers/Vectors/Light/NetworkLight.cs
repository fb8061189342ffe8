using System.Runtime.CompilerServices;
using Pppm.Optics;
using Pppm.Receivers.Vectors.Arithmetic;

namespace Pppm.Receivers.Vectors.Light;

/// <summary>The light on the ports when every mode is sent, and passes through every splitter.</summary>
internal sealed class NetworkLight : DenseLight
{
    private readonly LaneTransmitter _transmitter;
    private readonly LaneNetwork _network;

    public NetworkLight(OpticalSetup setup, LaneCodewords sent, HadamardNetwork device)
        : base(setup.Modes, setup.Hardware.Noise)
    {
        // Uniform loss commutes with the optics, so the transmitter applies it, and makes up for the network's gain.
        _network = new(device);
        _transmitter = new(setup, sent, setup.DetectedPhotons / _network.Gain);
        IsReal = _transmitter.IsReal;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Form(ref LaneRandom random)
    {
        _transmitter.Send(Real, Imaginary, ref random);
        _network.Apply(Real);
        if (!IsReal)
        {
            _network.Apply(Imaginary);
        }

        base.Form(ref random);
    }
}
