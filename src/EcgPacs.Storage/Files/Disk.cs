using System.Runtime.InteropServices;
using System.Text;
using Microsoft.Win32.SafeHandles;

namespace EcgPacs.Storage.Files;

/// <summary>
/// Waits until what was written is on disk, and throws an <see cref="IOException"/> if the disk says that it is not.
/// It asks the system directly: .NET's own flush passes over a failed fsync, and cannot open a folder.
/// </summary>
internal static class Disk
{
    public static void Flush(FileStream file)
    {
        file.Flush();
        ThrowIfFailed(FlushHandle(file.SafeFileHandle), file.Name);
    }

    /// <summary>Makes the names in a folder durable.</summary>
    public static void FlushDirectory(string path)
    {
        using var folder = OperatingSystem.IsWindows() ? Windows.OpenDirectory(path) : Unix.OpenDirectory(path);
        var error = FlushHandle(folder);

        // Some network shares cannot flush a folder. Their server keeps the names.
        var unsupported = OperatingSystem.IsWindows() ? Windows.Unsupported : Unix.Unsupported;
        ThrowIfFailed(unsupported.Contains(error) ? 0 : error, path);
    }

    /// <returns>The system's error number, or 0.</returns>
    private static int FlushHandle(SafeFileHandle handle) =>
        OperatingSystem.IsWindows() ? Windows.Flush(handle) : Unix.Flush(handle);

    private static void ThrowIfFailed(int error, string path)
    {
        if (error != 0)
        {
            throw new IOException($"{path} could not be written to disk: {Marshal.GetPInvokeErrorMessage(error)}");
        }
    }

    private static class Unix
    {
        /// <summary>EINVAL and ENOTSUP.</summary>
        public static readonly int[] Unsupported = [22, OperatingSystem.IsLinux() ? 95 : 45];

        private const int Interrupted = 4;
        private const int ReadOnly = 0;
        private const int MacFullSync = 51;

        /// <summary>Found as a C program finds it, so that a preloaded library can stand in for it.</summary>
        private static readonly Sync FileSync = Marshal.GetDelegateForFunctionPointer<Sync>(
            NativeLibrary.GetExport(NativeLibrary.GetMainProgramHandle(), "fsync"));

        [UnmanagedFunctionPointer(CallingConvention.Cdecl, SetLastError = true)]
        private delegate int Sync(SafeFileHandle descriptor);

        public static SafeFileHandle OpenDirectory(string path)
        {
            var descriptor = Open(Encoding.UTF8.GetBytes(path + '\0'), ReadOnly);
            ThrowIfFailed(descriptor < 0 ? Marshal.GetLastPInvokeError() : 0, path);
            return new(descriptor, ownsHandle: true);
        }

        public static int Flush(SafeFileHandle handle)
        {
            int error;
            do
            {
                error = FileSync(handle) == 0 ? 0 : Marshal.GetLastPInvokeError();
            }
            while (error == Interrupted);

            // On macOS, fsync leaves the data in the drive's cache. Not every file system can do more.
            if (error == 0 && OperatingSystem.IsMacOS() && Control(handle, MacFullSync) != 0)
            {
                error = Marshal.GetLastPInvokeError();
                return Unsupported.Contains(error) ? 0 : error;
            }

            return error;
        }

        [DllImport("libc", EntryPoint = "open", SetLastError = true)]
        private static extern int Open(byte[] path, int flags);

        [DllImport("libc", EntryPoint = "fcntl", SetLastError = true)]
        private static extern int Control(SafeFileHandle descriptor, int command);
    }

    private static class Windows
    {
        /// <summary>ERROR_INVALID_FUNCTION, ERROR_NOT_SUPPORTED and ERROR_INVALID_PARAMETER.</summary>
        public static readonly int[] Unsupported = [1, 50, 87];

        private const uint GenericWrite = 0x4000_0000;

        /// <summary>FILE_FLAG_BACKUP_SEMANTICS, without which a folder cannot be opened.</summary>
        private const uint MayBeFolder = 0x0200_0000;

        public static SafeFileHandle OpenDirectory(string path)
        {
            var folder = CreateFile(
                path, GenericWrite, FileShare.ReadWrite | FileShare.Delete, 0, FileMode.Open, MayBeFolder, 0);
            ThrowIfFailed(folder.IsInvalid ? Marshal.GetLastPInvokeError() : 0, path);
            return folder;
        }

        public static int Flush(SafeFileHandle handle) => FlushFileBuffers(handle) ? 0 : Marshal.GetLastPInvokeError();

        [DllImport("kernel32", CharSet = CharSet.Unicode, SetLastError = true)]
        private static extern SafeFileHandle CreateFile(
            string path, uint access, FileShare share, nint security, FileMode mode, uint flags, nint template);

        [DllImport("kernel32", SetLastError = true)]
        private static extern bool FlushFileBuffers(SafeFileHandle handle);
    }
}
