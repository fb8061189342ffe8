using Pppm.Numerics;
using Pppm.Rates.Likelihoods;
using Pppm.Receivers.Vectors;

namespace Pppm.Simulation.Samplers;

/// <summary>Sends eight codewords at a time.</summary>
internal sealed class VectorSampler(DecodingMetric metric, VectorKernel kernel) : LinkSampler(metric)
{
    public override void Send(int codewords, RandomSource random) => kernel.Send(codewords, ref random, Counter);
}
