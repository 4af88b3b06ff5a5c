package instdep.frontend.symbols;

import java.io.ByteArrayInputStream;
import java.io.DataInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.HashMap;
import java.util.Map;

/** Reads constant fields from a class file, since reflection would initialize the class. */
final class ConstantValues {
  private ConstantValues() {}

  /** The values by field name, as in {@link FieldSymbol#constant}; a boolean is 0 or 1. */
  static Map<String, Object> of(Class<?> type) {
    try (InputStream file =
        type.getResourceAsStream("/" + type.getName().replace('.', '/') + ".class")) {
      return file == null
          ? Map.of()
          : read(new DataInputStream(new ByteArrayInputStream(file.readAllBytes())));
    } catch (IOException e) {
      // The fields are then loaded like any other.
      return Map.of();
    }
  }

  private static Map<String, Object> read(DataInputStream in) throws IOException {
    in.skipNBytes(8); // magic and version
    Object[] pool = readPool(in);
    in.skipNBytes(6); // flags, this class and superclass
    in.skipNBytes(2L * in.readUnsignedShort()); // interfaces
    Map<String, Object> values = new HashMap<>();
    for (int fields = in.readUnsignedShort(); fields > 0; fields--) {
      in.skipNBytes(2); // flags
      String name = (String) pool[in.readUnsignedShort()];
      in.skipNBytes(2); // descriptor
      for (int attributes = in.readUnsignedShort(); attributes > 0; attributes--) {
        Object attribute = pool[in.readUnsignedShort()];
        int length = in.readInt();
        if (attribute.equals("ConstantValue")) {
          Object value = pool[in.readUnsignedShort()];
          values.put(name, value instanceof Integer text ? pool[text] : value);
        } else {
          in.skipNBytes(length);
        }
      }
    }
    return values;
  }

  /** The constant pool's texts and numbers. A string constant is the index of its text. */
  private static Object[] readPool(DataInputStream in) throws IOException {
    Object[] pool = new Object[in.readUnsignedShort()];
    for (int i = 1; i < pool.length; i++) {
      int tag = in.readUnsignedByte();
      switch (tag) {
        case 1 -> pool[i] = in.readUTF();
        case 3 -> pool[i] = (long) in.readInt();
        case 4 -> pool[i] = (double) in.readFloat();
        case 5 -> pool[i++] = in.readLong();
        case 6 -> pool[i++] = in.readDouble();
        case 8 -> pool[i] = in.readUnsignedShort();
        case 7, 16, 19, 20 -> in.skipNBytes(2);
        case 15 -> in.skipNBytes(3);
        case 9, 10, 11, 12, 17, 18 -> in.skipNBytes(4);
        default -> throw new IOException("constant pool tag " + tag);
      }
    }
    return pool;
  }
}
