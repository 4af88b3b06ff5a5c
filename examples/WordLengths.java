import java.util.ArrayList;
import java.util.List;

/** A parallel stream that fills a list by hand, and the same stream mended. */
public class WordLengths {
  static List<Integer> byHand(List<String> words) {
    List<Integer> lengths = new ArrayList<>();
    words.parallelStream().forEach(word -> lengths.add(word.length()));
    return lengths;
  }

  static List<Integer> collected(List<String> words) {
    return words.parallelStream().map(String::length).toList();
  }

  public static void main(String[] args) {
    System.out.println(collected(List.of("a", "race", "is", "hard", "to", "see")));
  }
}
