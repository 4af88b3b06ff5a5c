package instdep.dependence.witness.concrete;

import java.util.List;
import java.util.stream.LongStream;

/** A value in a run. A box is the value that it holds. */
sealed interface Datum
    permits Datum.Whole,
        Datum.Real,
        Datum.Text,
        Datum.Null,
        Datum.Lost,
        Datum.Range,
        HeapObject,
        LazyInput {
  /** In a taint: computed from an array element or a floating-point number among the inputs. */
  long DATA = 1L << 62;

  /**
   * In a taint: stands for what a library made of the inputs. It may decide a test, as a test on
   * input data, but it never selects a cell.
   */
  long GUESSED = 1L << 63;

  Datum NULL = new Null(0);
  Datum LOST = new Lost(0);

  /** The inputs that it is computed from, a bit each as {@link InputChoices} numbers them. */
  long taint();

  /** An integer, or a boolean as 0 or 1. */
  record Whole(long value, long taint) implements Datum {
    private static final Whole[] SMALL =
        LongStream.range(0, 256).mapToObj(value -> new Whole(value, 0)).toArray(Whole[]::new);

    static Whole of(long value, long taint) {
      return taint == 0 && value >= 0 && value < SMALL.length
          ? SMALL[(int) value]
          : new Whole(value, taint);
    }

    static Whole of(boolean truth, long taint) {
      return of(truth ? 1 : 0, taint);
    }
  }

  /** A {@code float} or a {@code double}. */
  record Real(double value, long taint) implements Datum {}

  /** A string. */
  record Text(String value, long taint) implements Datum {}

  /** The null reference. */
  record Null(long taint) implements Datum {}

  /** A value that the program fixes, but the model or the step limit does not let us compute. */
  record Lost(long taint) implements Datum {}

  /** What one load of a slice has read: the container's elements from {@code start} on. */
  record Range(HeapObject container, long start, List<Datum> elements, long taint)
      implements Datum {}
}
