/** Shares of a field that are found by index where a loop sweeps an array, and else by identity. */
public class Sweeps {
  static final class Body {
    long pull;
    int mass;
  }

  static Body[] all;

  static void inline(Body[] bodies) {
    for (int i = 0; i < bodies.length; i++) { // forks
      for (int j = i + 1; j < bodies.length; j++) {
        Body other = bodies[j];
        int force = other.mass * bodies[i].mass;
        other.pull = other.pull - force;
        bodies[i].pull += force;
      }
    }
  }

  static void withWhile(Body[] bodies) {
    for (int i = 0; i < bodies.length; i++) { // forks
      int j = i + 1;
      while (j < bodies.length) {
        Body other = bodies[j];
        int force = other.mass * bodies[i].mass;
        other.pull += force;
        j++;
      }
    }
  }

  static void row(int first) {
    int j;
    for (j = first; j < all.length; j++) {
      int force = Sweeps.all[j].mass + first;
      if (force % 3 == 0) {
        Sweeps.all[j].pull += force;
      }
    }
    for (j = 0; j < first; j++) {
      long before = all[j].pull;
      all[j].pull = before + j;
    }
  }

  static void throughACall() {
    for (int i = 0; i < all.length; i++) { // forks
      row(i);
    }
  }

  public static void main(String[] args) {
    all = new Body[90];
    for (int i = 0; i < all.length; i++) {
      all[i] = i % 7 == 6 ? all[i / 2] : new Body();
      all[i].mass += i;
    }
    inline(all);
    withWhile(all);
    throughACall();
    for (Body body : all) {
      System.out.print(body.pull + " ");
    }
  }
}
