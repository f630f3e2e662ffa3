package dev.operationsgen.runtime.proposals;

import dev.operationsgen.runtime.evm.Bytes;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The tree of an MCMS proposal: sorted leaves, sorted pairs, and an odd last node paired with
 * itself.
 */
final class MerkleTree {
  private final List<List<Bytes>> levels = new ArrayList<>();

  MerkleTree(List<Bytes> leaves) {
    List<Bytes> level = leaves.stream().sorted().toList();
    levels.add(level);
    while (level.size() > 1) {
      List<Bytes> above = new ArrayList<>();
      for (int i = 0; i < level.size(); i += 2) {
        Bytes a = level.get(i);
        Bytes b = sibling(level, i);
        above.add((a.compareTo(b) <= 0 ? a.concat(b) : b.concat(a)).keccak256());
      }
      levels.add(above);
      level = above;
    }
  }

  List<Bytes> leaves() {
    return levels.get(0);
  }

  Bytes root() {
    return levels.get(levels.size() - 1).get(0);
  }

  List<Bytes> proof(Bytes leaf) {
    int index = leaves().indexOf(leaf);
    return IntStream.range(0, levels.size() - 1)
        .mapToObj(height -> sibling(levels.get(height), index >> height))
        .toList();
  }

  private static Bytes sibling(List<Bytes> level, int index) {
    return level.get(Math.min(index ^ 1, level.size() - 1));
  }
}
