import java.awt.image.BufferedImage;
import java.nio.ByteBuffer;
import java.nio.IntBuffer;
import java.time.DayOfWeek;
import java.time.LocalDate;
import java.time.temporal.ChronoUnit;

/** Buffers and images have cells, which may be those of an array. Dates are values. */
public class BuffersAndImages {
  private static int absolute(int n) {
    IntBuffer ints = IntBuffer.allocate(n);
    for (int i = 0; i < n; i++) { // expect loop: parallel
      ints.put(i, i * i);
    }
    ByteBuffer bytes = ByteBuffer.allocate(4 * n + 4);
    for (int i = 0; i < n; i++) { // expect loop: parallel
      bytes.putInt(4 * i, ints.get(i));
    }
    for (int i = 0; i < n; i++) { // expect loop: dependent
      bytes.putInt(2 * i, i);
    }
    for (int i = 0; i < n; i++) { // expect loop: dependent
      ints.put(i);
    }
    return bytes.getInt(2) + ints.get(1);
  }

  private static void wrapped(int[] a) {
    IntBuffer view = IntBuffer.wrap(a);
    for (int i = 1; i < a.length; i++) { // expect loop: dependent
      a[i] = view.get(i - 1) + 1;
    }
  }

  static void given(ByteBuffer from, byte[] to) {
    for (int i = 1; i < to.length; i++) { // expect loop: conditional distinct
      to[i] = from.get(i - 1);
    }
  }

  private static BufferedImage paint(int width, int height) {
    BufferedImage image = new BufferedImage(width, height, BufferedImage.TYPE_INT_RGB);
    for (int x = 0; x < width; x++) { // expect loop: parallel
      for (int y = 0; y < height; y++) { // expect loop: parallel
        image.setRGB(x, y, x * y);
      }
    }
    return image;
  }

  /** In a binary image, eight pixels of a row are one byte. */
  static void invert(BufferedImage image) {
    for (int y = 0; y < image.getHeight(); y++) { // expect loop: parallel
      for (int x = 0; x < image.getWidth(); x++) { // expect loop: unsafe
        image.setRGB(x, y, ~image.getRGB(x, y));
      }
    }
  }

  static void smear(BufferedImage image) {
    for (int y = 1; y < image.getHeight(); y++) { // expect loop: dependent
      image.setRGB(0, y, image.getRGB(0, y - 1));
    }
  }

  private static long dates(LocalDate start, int n) {
    long[] days = new long[n];
    for (int i = 0; i < n; i++) { // expect loop: parallel
      LocalDate day = start.plus(i, ChronoUnit.MONTHS).withDayOfMonth(13);
      days[i] = day.getDayOfWeek() == DayOfWeek.FRIDAY ? ChronoUnit.DAYS.between(start, day) : 0;
    }
    return days[n - 1];
  }

  public static void main(String[] args) {
    int[] a = new int[9];
    wrapped(a);
    BufferedImage image = paint(4, 3);
    invert(image);
    smear(image);
    System.out.println(absolute(8) + " " + a[8] + " " + image.getRGB(3, 2) + " " + dates(LocalDate.of(2020, 1, 1), 3));
  }
}
