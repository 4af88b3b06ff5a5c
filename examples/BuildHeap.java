import java.util.Arrays;

/** The subscripts 2i+1 and 2i+2 spell a tree in an array, and its subtrees share no cell. */
public class BuildHeap {
  private static void build(int[] heap, int i) {
    if (i < heap.length) {
      build(heap, 2 * i + 1);
      build(heap, 2 * i + 2);
      siftDown(heap, i);
    }
  }

  private static void siftDown(int[] heap, int i) {
    int left = 2 * i + 1;
    int right = 2 * i + 2;
    if (right < heap.length && heap[right] > heap[left] && heap[right] > heap[i]) {
      swap(heap, i, right);
      siftDown(heap, right);
    } else if (left < heap.length && heap[left] > heap[i]) {
      swap(heap, i, left);
      siftDown(heap, left);
    }
  }

  private static void swap(int[] heap, int i, int j) {
    int kept = heap[i];
    heap[i] = heap[j];
    heap[j] = kept;
  }

  public static void main(String[] args) {
    int[] heap = {1, 2, 3, 4, 5, 6, 7, 8, 9, 10};
    build(heap, 0);
    System.out.println(Arrays.toString(heap));
  }
}
