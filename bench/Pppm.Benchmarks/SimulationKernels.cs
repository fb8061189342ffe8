using BenchmarkDotNet.Attributes;
using Pppm.Optics;
using Pppm.Rates;
using Pppm.Simulation;

namespace Pppm.Benchmarks;

/// <summary>The time for one codeword of pppm at p = 0.5, on one thread.</summary>
public class SimulationKernels
{
    private const int Codewords = 1 << 18;

    private static readonly OperatingPoint Small = new(0.1) { Modes = 16, P = 0.5 };
    private static readonly OperatingPoint Large = new(0.001) { Modes = 1024, P = 0.5 };
    private static readonly OperatingPoint Imperfect = Small with
    {
        Hardware = new Hardware
        {
            Noise = 1e-3,
            Visibility = 0.99,
            PhaseNoise = 0.1,
        },
    };

    private readonly Scheme _pppm = SchemeCatalogue.Named("pppm");

    [Benchmark(Baseline = true, OperationsPerInvoke = Codewords)]
    public long Ideal16() => Send(Small, Engine.Fast);

    [Benchmark(OperationsPerInvoke = Codewords)]
    public long Ideal1024() => Send(Large, Engine.Fast);

    [Benchmark(OperationsPerInvoke = Codewords)]
    public long FullNetwork16() => Send(Small, Engine.Full);

    [Benchmark(OperationsPerInvoke = Codewords)]
    public long Imperfect16() => Send(Imperfect, Engine.Fast);

    [Benchmark(OperationsPerInvoke = Codewords)]
    public long Reference16() => Send(Small, Engine.Reference);

    private long Send(OperatingPoint point, Engine engine) =>
        Simulator
            .Run(
                _pppm,
                point,
                new(1)
                {
                    Codewords = Codewords,
                    Threads = 1,
                    Engine = engine,
                }
            )
            .Codewords;
}
