package instdep.desugar;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.MethodInsnNode;

class DesugaringTest {
  private static List<byte[]> compiled() throws IOException {
    List<byte[]> files = new ArrayList<>();
    for (Class<?> type : Sugared.class.getNestMembers()) {
      try (InputStream in =
          type.getResourceAsStream("/" + type.getName().replace('.', '/') + ".class")) {
        files.add(in.readAllBytes());
      }
    }
    return files;
  }

  @Test
  void theClassesComputeWhatTheyDid() throws IOException, ReflectiveOperationException {
    Map<String, byte[]> files = Desugaring.of(compiled());
    ClassLoader loader =
        new ClassLoader(ClassLoader.getPlatformClassLoader()) {
          @Override
          protected Class<?> findClass(String name) {
            byte[] file = files.get(name.replace('.', '/'));
            return defineClass(name, file, 0, file.length);
          }
        };
    Supplier<?> desugared =
        (Supplier<?>) loader.loadClass(Sugared.class.getName()).getConstructor().newInstance();
    assertThat(desugared.get()).isEqualTo(new Sugared().get());
  }

  @Test
  void noLambdaIsLeftToLink() throws IOException {
    assertThat(compiled()).anyMatch(DesugaringTest::linksLambdas);
    assertThat(Desugaring.of(compiled()).values()).noneMatch(DesugaringTest::linksLambdas);
  }

  private static boolean linksLambdas(byte[] file) {
    return new String(file, StandardCharsets.ISO_8859_1).contains("LambdaMetafactory");
  }

  @Test
  void onlyThePipelinesThatMustStayDo() throws IOException {
    ClassNode type = new ClassNode();
    new ClassReader(Desugaring.of(compiled()).get(Type.getInternalName(Sugared.class)))
        .accept(type, 0);
    assertThat(type.methods)
        .filteredOn(
            method ->
                Stream.of(method.instructions.toArray())
                    .anyMatch(
                        at -> at instanceof MethodInsnNode call && call.name.equals("stream")))
        .extracting(method -> method.name)
        .containsExactly("pipelinesThatStay");
  }

  @Test
  void aSecondPassChangesNothing() throws IOException {
    Map<String, byte[]> once = Desugaring.of(compiled());
    assertThat(Desugaring.of(List.copyOf(once.values())))
        .usingRecursiveComparison()
        .isEqualTo(once);
  }
}
