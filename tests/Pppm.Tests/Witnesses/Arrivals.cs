using Pppm.Codes;
using Pppm.Numerics;
using Pppm.Rates.Models;
using Pppm.Receivers;

namespace Pppm.Tests.Witnesses;

/// <summary>Random codewords in one unbroken stream, each with its detection. Later ones refill them.</summary>
internal static class Arrivals
{
    public static IEnumerable<Arrival> Of(Link link, long codewords, ulong seed)
    {
        // The device is that of seed 1, as in the runs that this is set against.
        var channel = link.CreateChannel(PhotonChannel.Device(link, 1));
        var stream = new CodewordStream(channel);
        var random = new RandomSource(seed);
        var sent = new Codeword();
        stream.Restart();
        while (codewords > 0)
        {
            channel.Draw(ref random, sent);
            if (stream.Send(sent, ref random) is { } arrival)
            {
                codewords--;
                yield return arrival;
            }
        }
    }
}
