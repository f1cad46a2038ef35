package org.elkhorn.owlapi;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import org.semanticweb.owlapi.reasoner.ReasonerInternalException;

/** Loads the Rust library from the jar, and calls it. */
final class NativeLibrary {
  private static volatile boolean isLoaded;

  private NativeLibrary() {}

  private static native byte[] call(long session, String command, byte[][] arguments);

  static Reply send(long session, String command, String... texts) {
    byte[][] arguments = new byte[texts.length][];
    for (int at = 0; at < texts.length; at++) {
      arguments[at] = texts[at].getBytes(StandardCharsets.UTF_8);
    }
    return sendBytes(session, command, arguments);
  }

  static Reply sendBytes(long session, String command, byte[]... arguments) {
    if (!isLoaded) {
      load();
    }
    return Reply.decode(call(session, command, arguments));
  }

  private static synchronized void load() {
    if (!isLoaded) {
      loadFor(platform(System.getProperty("os.name"), System.getProperty("os.arch")));
      isLoaded = true;
    }
  }

  /** The architecture is the JVM's, which under emulation is not the machine's. */
  static String platform(String system, String architecture) {
    String name = system.toLowerCase(Locale.ROOT).split(" ")[0];
    return ("mac".equals(name) ? "macos" : name)
        + "-"
        + ("amd64".equals(architecture) ? "x86_64" : architecture);
  }

  static void loadFor(String platform) {
    String name = System.mapLibraryName("elkhorn_java");
    String advice =
        " To build a jar for this machine, install Rust and Maven, and run \"mvn package\" in"
            + " crates/elkhorn-java of Elkhorn's source.";
    try (InputStream library =
        NativeLibrary.class.getResourceAsStream("/native/" + platform + "/" + name)) {
      if (library == null) {
        throw new ReasonerInternalException(
            "This jar has no native library for " + platform + "." + advice);
      }
      // A file can be loaded by only one class loader, so each gets a copy in a private folder.
      String parent = System.getProperty("elkhorn.tmpdir", System.getProperty("java.io.tmpdir"));
      Path folder = Files.createTempDirectory(Path.of(parent).toAbsolutePath(), "elkhorn");
      try {
        Files.copy(library, folder.resolve(name));
        System.load(folder.resolve(name).toString());
      } finally {
        // Windows and NFS keep a library that is loaded, and so its folder.
        folder.resolve(name).toFile().delete();
        if (!folder.toFile().delete()) {
          folder.toFile().deleteOnExit();
        }
      }
    } catch (IOException | UnsatisfiedLinkError cause) {
      throw new ReasonerInternalException(
          "Elkhorn's native library could not be loaded: "
              + cause
              + ". Set elkhorn.tmpdir to a folder where programs may be written and run, if the temporary one is not."
              + advice,
          cause);
    }
  }
}
