import java.util.Arrays;

/** An update that reads its accumulator twice doubles it, which is no sum. */
public class DoubledSum {
  private int total = 1;

  void field(int n) {
    for (int i = 0; i < n; i++) total += this.total + i; // expect loop: dependent
  }

  static void cell(int[] counts, int[] keys) {
    for (int key : keys) counts[key & 1] = counts[key & 1] + (counts[key & 1] + 1); // expect loop: dependent
  }

  static void product(long[] cell, int n) {
    for (int i = 1; i < n; i++) cell[0] *= cell[0] * 3; // expect loop: dependent
  }

  public static void main(String[] args) {
    DoubledSum sum = new DoubledSum();
    sum.field(20);
    int[] counts = new int[2];
    cell(counts, new int[] {0, 1, 0, 0, 1, 0});
    long[] power = {1};
    product(power, 6);
    System.out.println(sum.total + " " + Arrays.toString(counts) + " " + power[0]);
  }
}
