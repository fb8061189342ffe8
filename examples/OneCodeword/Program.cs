// Sends one PPPM codeword from the transmitter to the decision, and prints each stage.
using Pppm.Codes;
using Pppm.Numerics;
using Pppm.Optics;
using Pppm.Receivers;

const int Modes = 8;
const long Message = 45;
const double PhotonsSent = 4,
    Transmissivity = 0.25; // one photon per mode arrives

Codebook codebook = Codebook.Pppm(Modes);
Codeword codeword = codebook.Encode(Message);
Console.WriteLine($"message {Message} of {codebook.Count}: {codeword}");

CoherentState[] light = codeword.Transmitted(Modes, PhotonsSent);
Show("sent", light);

light = [.. light.Select(mode => mode.Attenuate(Transmissivity))];
Show("received", light);

HadamardNetwork network = new(Modes);
for (int stage = 0; stage < network.Stages; stage++)
{
    network.ApplyStage(stage, light);
    Show($"stage {stage}", light);
}

RandomSource random = new(seed: 1);
Receiver receiver = Receiver.Combining(photons: Modes * PhotonsSent * Transmissivity);
Detection detection = receiver.Read(light, ref random);
foreach (ReceiverStep step in detection.Steps)
{
    Console.WriteLine($"t = {step.Time:F3}  port {step.Port}  {step.Kind} {step.Sign:+;-;''}".TrimEnd());
}

Console.WriteLine(
    detection.Decide() is { } decided ? $"decided on message {codebook.Decode(decided)}: {decided}"
    : detection.SignsUnread ? "the ports are known, but not the signs"
    : "no click"
);

// An ideal PPPM link keeps every amplitude real.
static void Show(string stage, CoherentState[] light) =>
    Console.WriteLine($"{stage, -9}{string.Concat(light.Select(mode => $"{mode.Amplitude.Real, 7:+0.00;-0.00;0}"))}");
