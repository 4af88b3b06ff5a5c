package instdep.benchmarks.workloads;

/** Adaptive quadrature to as many decimal digits as the size says. */
public class Integration implements Workload {
  private double tolerance;

  @Override
  public final void prepare(int size) {
    tolerance = Math.pow(10, -size);
  }

  @Override
  public final long run() {
    return Double.doubleToLongBits(integrate(0, 3, tolerance));
  }

  /** The area under the curve. */
  protected double integrate(double a, double b, double tolerance) {
    return area(a, b, tolerance);
  }

  /** The area by one trapezoid. */
  public static double trapezoid(double a, double b) {
    return (Math.sin(a * a) + Math.sin(b * b)) * (b - a) / 2;
  }

  /** The area, by halving the interval until that makes no difference. */
  public static double area(double a, double b, double tolerance) {
    double mid = (a + b) / 2;
    double fine = trapezoid(a, mid) + trapezoid(mid, b);
    if (Math.abs(fine - trapezoid(a, b)) <= tolerance) {
      return fine;
    }
    return area(a, mid, tolerance / 2) + area(mid, b, tolerance / 2);
  }
}
