/** A path condition holds the tests on the way, and a merge keeps both values. */
class Branches {
  static int guarded(int[] a, int i, int n) {
    if (i < 0 || i >= n) return -1;
    return a[i];
  }

  static void bothArms(int[] a, int i) {
    if (i > 3) a[i - 3] = 1;
    else a[i] = 2;
    a[0] = 3;
  }

  static void sameOnBothArms(int[] a, int i, boolean flag) {
    int k;
    if (flag) k = i + 1;
    else k = 1 + i;
    a[k] = 0;
  }

  static void deadArm(int[] a, int i) {
    int k = i - i;
    if (k > 0) a[1] = 1;
    a[2] = 2;
  }
}
