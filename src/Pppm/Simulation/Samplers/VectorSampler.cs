using Pppm.Numerics;
using Pppm.Rates.Likelihoods;
using Pppm.Receivers;
using Pppm.Receivers.Vectors;

namespace Pppm.Simulation.Samplers;

/// <summary>Sends eight codewords at a time.</summary>
internal sealed class VectorSampler(Func<Outcome, double> densityOf, VectorKernel kernel) : LinkSampler(densityOf)
{
    public override void Send(int codewords, RandomSource random) => kernel.Send(codewords, ref random, Counter);
}
