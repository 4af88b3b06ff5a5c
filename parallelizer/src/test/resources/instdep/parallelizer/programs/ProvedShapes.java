/** Callers that prove a need on shape, beside those that nearly do and pass shared data. */
public class ProvedShapes {
  static class Node {
    Node left, right;
    long value;

    Node(Node left, Node right) {
      this.left = left;
      this.right = right;
    }
  }

  static Node kept;

  static Node build(int depth) {
    return depth == 0 ? null : new Node(build(depth - 1), build(depth - 1));
  }

  static Node twice(int depth) {
    Node child = depth == 1 ? null : twice(depth - 1);
    return new Node(child, child);
  }

  static long stamp(Node node, int with) {
    if (node == null) return 0;
    node.value = 31 * node.value + with;
    long first = stamp(node.left, 2 * with); // forks
    long second = stamp(node.right, 2 * with + 1);
    return 7 * first + 3 * second + node.value;
  }

  static void swap(Node a, Node b) {
    Node held = a.left;
    a.left = b.right;
    b.right = held;
  }

  static void halfSwap(Node a, Node b, Node c) {
    Node held = a.left;
    a.left = b.right;
    c.value++;
    b.right = held;
  }

  static void falseSwap(Node a, Node b) {
    Node held = a.left;
    a.left = b.right;
    b.left = held;
  }

  static long fresh() {
    Node root = build(5);
    final long sum = stamp(root, 1); // proves
    return sum + root.value;
  }

  static long swapped() {
    Node root = build(5);
    swap(root.left, root.right);
    return stamp(root, 1); // proves
  }

  static long freshInEachRound() {
    long sum = 0;
    for (int round = 0; round < 2; round++) {
      Node root = build(4);
      sum = 3 * sum + stamp(root, round); // proves
      root.left = root.right;
    }
    return sum;
  }

  static long sharedInALaterRound() {
    long sum = 0;
    Node root = build(4);
    for (int round = 0; round < 2; round++) {
      sum = 3 * sum + stamp(root, round); // is tested
      root.left = root.right;
    }
    return sum;
  }

  static long storedTwice() {
    Node root = twice(5);
    return stamp(root, 1); // is tested
  }

  static long given(Node child) {
    Node root = new Node(child, build(2));
    return stamp(root, 1); // is tested
  }

  static long swappedWithOld() {
    Node root = build(3);
    swap(root, kept);
    return stamp(root, 1); // is tested
  }

  static long swapCutShort() {
    Node root = build(4);
    try {
      halfSwap(root, root, null);
    } catch (NullPointerException e) {
      root.value++;
    }
    return stamp(root, 1); // is tested
  }

  static long notASwap() {
    Node root = build(4);
    falseSwap(root.left, root.right);
    return stamp(root, 1); // is tested
  }

  static long besideAnotherCall(Node other) {
    Node root = build(3);
    return stamp(other, (int) stamp(root, 1)); // is tested
  }

  static long withoutBraces(boolean again) {
    Node root = build(4);
    long sum = 0;
    for (int round = 0; round < 2; round++) sum = 3 * sum + stamp(root, round); // proves
    if (again) sum -= stamp(root, 5); // proves
    else sum++;
    return sum;
  }

  static long handOn(Node node) {
    return stamp(node, 1);
  }

  static long handOnAgain(Node node) {
    return handOn(node.left);
  }

  static long spoilFirst(Node node) {
    node.left = node.right;
    return stamp(node, 1);
  }

  static long handOnAndAnother(Node node) {
    long first = stamp(node, 1);
    return 3 * first + stamp(kept, 2);
  }

  static long handOnAndSpoil(Node node) {
    long sum = 0;
    for (int round = 0; round < 2; round++) {
      sum = 3 * sum + stamp(node, round);
      node.left = node.right;
    }
    return sum;
  }

  static long throughWrappers(int which) {
    switch (which) {
      case 0:
        return handOn(build(4)); // proves
      case 1:
        return handOnAgain(build(4)); // proves
      case 2:
        return handOnAgain(twice(4)); // is tested
      case 3:
        return spoilFirst(build(4)); // is tested
      case 4:
        return handOnAndAnother(build(4)); // is tested
      default:
        return handOnAndSpoil(build(4)); // is tested
    }
  }

  static class Tree {
    Node root;

    Tree(Node root) {
      this.root = root;
    }

    long stampAll() {
      return stamp(root, 1);
    }

    long stampKept() {
      root = kept;
      return stamp(root, 1);
    }
  }

  static long rootInAField() {
    Tree tree = new Tree(build(4));
    return tree.stampAll(); // proves
  }

  static long rootReplaced() {
    Tree tree = new Tree(build(4));
    return tree.stampKept(); // is tested
  }

  static long oldRootInAField() {
    Tree tree = new Tree(kept);
    return tree.stampAll(); // is tested
  }

  static class Letter {
    long stamps;
  }

  static class Envelope {
    Letter letter;
    Envelope next;
  }

  /** Each office stamps its own letters, and gets one from each branch. */
  static class Office {
    Office[] branches = new Office[2];
    Envelope first, last;

    static Office open(int depth) {
      Office office = new Office();
      for (int i = 0; depth > 0 && i < 2; i++) {
        office.branches[i] = open(depth - 1);
      }
      return office;
    }

    void file(Letter letter) {
      Envelope envelope = new Envelope();
      envelope.letter = letter;
      if (first == null) {
        first = envelope;
      } else {
        last.next = envelope;
      }
      last = envelope;
    }

    Letter finish(Letter[] received, int day) {
      for (Letter letter : received) {
        if (letter != null) file(letter);
      }
      file(new Letter());
      for (Envelope e = first; e != null; e = e.next) {
        e.letter.stamps = 31 * e.letter.stamps + day;
      }
      return last.letter;
    }

    Letter passUp(int day) {
      Letter[] received = new Letter[2];
      for (int i = 0; i < 2; i++) { // forks
        if (branches[i] != null) received[i] = branches[i].passUp(2 * day + i);
      }
      return finish(received, day);
    }

    Letter passAcross(int day) {
      Letter[] received = new Letter[2];
      for (int i = 0; i < 2; i++) { // forks
        if (branches[i] != null) received[i] = branches[i].passAcross(2 * day + i);
      }
      if (branches[0] != null) branches[0].file(received[1]);
      return finish(received, day);
    }

    long total() {
      long sum = 0;
      for (Envelope e = first; e != null; e = e.next) {
        sum = 3 * sum + e.letter.stamps;
      }
      return sum;
    }
  }

  static long lettersGoUp() {
    Office head = Office.open(3);
    for (int day = 1; day < 4; day++) {
      head.passUp(day); // proves
    }
    return head.total();
  }

  static long lettersGoAcross() {
    Office head = Office.open(3);
    for (int day = 1; day < 4; day++) {
      head.passAcross(day); // is tested
    }
    return head.total();
  }

  static long lettersAreCopiedDown() {
    Office head = Office.open(2);
    for (int day = 1; day < 4; day++) {
      Letter letter = head.passUp(day); // is tested
      head.branches[0].file(letter);
      head.branches[1].file(letter);
    }
    return head.total();
  }

  /** Each visit ends by giving a node one child twice, so a second visit finds no tree. */
  static class Twig {
    Twig[] twigs = new Twig[2];
    long value;

    static Twig grow(int depth) {
      Twig twig = new Twig();
      for (int i = 0; depth > 0 && i < 2; i++) {
        twig.twigs[i] = grow(depth - 1);
      }
      return twig;
    }

    static void visitEach(Twig twig, int with) {
      if (twig == null) return;
      for (int i = 0; i < 2; i++) { // forks
        visitEach(twig.twigs[i], 2 * with + i);
      }
      twig.value = 31 * twig.value + with;
      twig.twigs[1] = twig.twigs[0];
    }

    static void visitChosen(Twig twig, int[] order, int with) {
      if (twig == null) return;
      for (int i = 0; i < order.length; i++) {
        visitChosen(twig.twigs[order[i]], order, 2 * with + i);
      }
      twig.value = 31 * twig.value + with;
      twig.twigs[1] = twig.twigs[0];
    }
  }

  static long eachTwigOnce() {
    Twig root = Twig.grow(3);
    Twig.visitEach(root, 1); // proves
    Twig.visitEach(root, 2); // is tested
    return root.twigs[0].twigs[0].value;
  }

  static long oneTwigTwice(int[] order) {
    Twig root = Twig.grow(3);
    Twig.visitChosen(root, order, 1); // is tested
    return root.twigs[0].twigs[0].value;
  }

  public static void main(String[] args) {
    System.out.println(eachTwigOnce());
    System.out.println(oneTwigTwice(new int[2]));
    kept = twice(4);
    System.out.println(fresh());
    System.out.println(swapped());
    System.out.println(freshInEachRound());
    System.out.println(sharedInALaterRound());
    System.out.println(storedTwice());
    System.out.println(given(kept));
    System.out.println(swappedWithOld());
    System.out.println(swapCutShort());
    System.out.println(notASwap());
    System.out.println(besideAnotherCall(kept));
    System.out.println(withoutBraces(true));
    for (int which = 0; which < 6; which++) System.out.println(throughWrappers(which));
    System.out.println(rootInAField());
    System.out.println(rootReplaced());
    System.out.println(oldRootInAField());
    System.out.println(lettersGoUp());
    System.out.println(lettersGoAcross());
    System.out.println(lettersAreCopiedDown());
  }
}
