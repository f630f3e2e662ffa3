package dev.operationsgen.solana.internal.input;

import dev.operationsgen.core.Location;
import dev.operationsgen.java.internal.BadInput;
import dev.operationsgen.solana.internal.Limits;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Base64;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** The files of one program. */
public record Source(String name, Path idl, Optional<Path> binary) {
  private static final byte[] ELF = {0x7f, 'E', 'L', 'F'};

  public List<Path> files() {
    return Stream.concat(Stream.of(idl), binary.stream()).toList();
  }

  /** Returns its binary in base 64, if it has one. */
  public Optional<String> readBinary(Location askedAt) throws BadInput {
    if (binary.isEmpty()) {
      return Optional.empty();
    }
    try (InputStream in = Files.newInputStream(binary.get())) {
      byte[] bytes = in.readNBytes(Limits.BYTES);
      if (bytes.length == Limits.BYTES || !Arrays.equals(Arrays.copyOf(bytes, ELF.length), ELF)) {
        throw new BadInput(
            askedAt,
            Location.of(binary.get()) + " is no program, which is an ELF file of less than 10 MiB");
      }
      return Optional.of(Base64.getEncoder().encodeToString(bytes));
    } catch (IOException e) {
      throw new BadInput(askedAt, "cannot read " + Location.of(binary.get()));
    }
  }
}
