namespace Pppm.Cli.Commands;

internal static class ExitCode
{
    public const int Success = 0,
        JobFailed = 1,
        BadInput = 2,
        Interrupted = 130;
}
