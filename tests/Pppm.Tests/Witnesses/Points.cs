using System.Globalization;
using Pppm.Optics;
using Pppm.Rates;
using Pppm.Simulation;

namespace Pppm.Tests.Witnesses;

/// <summary>
/// Operating points from short text, such as "pppm 0.1 modes=16 noise=0.01 soft", so that test names say what they try.
/// </summary>
internal static class Points
{
    public static (Scheme Scheme, OperatingPoint Point) Parse(string text)
    {
        static double Number(string word) => double.Parse(word, CultureInfo.InvariantCulture);
        var words = text.Split(' ');
        return (
            SchemeCatalogue.Named(words[0]),
            words
                .Skip(2)
                .Select(word => word.Split('='))
                .Aggregate(new OperatingPoint(Number(words[1])), (point, pair) => pair switch
                    {
                        ["soft"] => point with { Soft = true },
                        ["pnr"] => point with { NumberResolving = true },
                        ["applied-displacement", var value] => point with { AppliedDisplacement = Number(value) },
                        ["constant-envelope"] => point with { ConstantEnvelope = true },
                        ["modes", var value] => point with { Modes = (int)Number(value) },
                        ["pulses", var value] => point with { Pulses = (int)Number(value) },
                        ["steps", var value] => point with { Steps = (int)Number(value) },
                        ["p", var value] => point with { P = Number(value) },
                        ["weights", var values] => point with { Weights = [.. values.Split(',').Select(Number)] },
                        _ => point with
                        {
                            Hardware = Imperfection
                                .All.Single(each => each.Name == pair[0])
                                .With(point.Hardware, Number(pair[1])),
                        },
                    })
        );
    }

    public static RateResult Rate(string text)
    {
        var (scheme, point) = Parse(text);
        return scheme.Rate(point);
    }

    public static SimulationResult Simulate(string text, long codewords, ulong seed = 1, Engine engine = Engine.Fast)
    {
        var (scheme, point) = Parse(text);
        return Simulator.Run(
            scheme,
            point,
            new(seed)
            {
                Codewords = codewords,
                Engine = engine,
                Threads = 1,
            },
            TestContext.Current.CancellationToken
        );
    }
}
