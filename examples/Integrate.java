/** Adaptive quadrature. The two halves write nothing, and are added once both are back. */
public class Integrate {
  private static double f(double x) {
    return 4 / (1 + x * x);
  }

  public static double area(double a, double b, double tolerance) {
    double mid = (a + b) / 2;
    double coarse = (f(a) + f(b)) * (b - a) / 2;
    double fine = (f(a) + 2 * f(mid) + f(b)) * (b - a) / 4;
    if (Math.abs(fine - coarse) <= tolerance) {
      return fine;
    }
    return area(a, mid, tolerance / 2) + area(mid, b, tolerance / 2);
  }

  public static void main(String[] args) {
    System.out.println("pi is about " + (float) area(0, 1, 1e-7));
  }
}
