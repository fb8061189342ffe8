namespace Pppm.Coding.Mapping;

/// <summary>All that the construction of a code knows about the channel.</summary>
/// <param name="Stages">The whole label, cut up for polar codes.</param>
/// <param name="WholeFields">The fields that name ports, each in one piece, for repeat-accumulate codes.</param>
internal sealed record ChannelProfile(IReadOnlyList<MeasuredStage> Stages, IReadOnlyList<MeasuredStage> WholeFields)
{
    public static IEnumerable<Stage> WholeFieldsOf(Labelling labelling) =>
        new[] { LabelField.Spacing, LabelField.Place }
            .Select(field => new Stage(field, 0, labelling.Width(field)))
            .Where(stage => stage.Width > 0);
}
