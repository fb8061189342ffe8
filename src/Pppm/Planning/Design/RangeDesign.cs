using Pppm.Simulation;

namespace Pppm.Planning;

/// <summary>What serves a range of energies best.</summary>
/// <param name="Devices">The devices, least shortfall first.</param>
/// <param name="Best">The best candidate at each energy, whatever its N.</param>
public sealed record RangeDesign(IReadOnlyList<Device> Devices, IReadOnlyList<RateEstimate> Best);
