package instdep.transducers;

import static org.assertj.core.api.Assertions.assertThat;

import instdep.model.Field;
import instdep.model.Type;
import java.util.List;
import org.junit.jupiter.api.Test;

class AddressTest {
  private static Address vector(Long... components) {
    return new Address(List.of(new Address.Vector(List.of(components))));
  }

  private static Address field(String name) {
    return new Address(
        List.of(new Address.Letter(new Field("Node", name, Type.OBJECT, false, false, false))));
  }

  private static Address times(Address... factors) {
    return Address.product(List.of(factors));
  }

  @Test
  void adjacentVectorsAddAndFieldsConcatenate() {
    assertThat(times(vector(2L, 4L), vector(5L), field("r"), field("l"), vector(1L), vector(2L)))
        .hasToString("(2,9).r.l.3");
    assertThat(times(field("cells"), vector(3L), vector(-3L))).hasToString("cells.0");
    assertThat(times(field("l"), field("r"))).isNotEqualTo(times(field("r"), field("l")));
  }

  @Test
  void theProductIsAssociativeAndHasANeutralElement() {
    List<Address> all =
        List.of(
            Address.NEUTRAL,
            vector(1L),
            vector(-1L),
            vector(2L, -1L),
            field("l"),
            times(field("r"), vector(0L, 0L)),
            times(vector(1L), field("l")));
    for (Address a : all) {
      assertThat(times(a, Address.NEUTRAL)).isEqualTo(times(Address.NEUTRAL, a)).isEqualTo(a);
      for (Address b : all) {
        for (Address c : all) {
          assertThat(times(times(a, b), c)).isEqualTo(times(a, times(b, c)));
        }
      }
    }
  }
}
