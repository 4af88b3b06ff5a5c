/** Both calls print, and the order of the lines is part of the result. */
public class Hanoi {
  private static void move(int discs, char from, char to, char via) {
    if (discs > 0) {
      move(discs - 1, from, via, to);
      System.out.println("disc " + discs + ": " + from + " to " + to);
      move(discs - 1, via, to, from);
    }
  }

  public static void main(String[] args) {
    move(2, 'A', 'C', 'B');
  }
}
