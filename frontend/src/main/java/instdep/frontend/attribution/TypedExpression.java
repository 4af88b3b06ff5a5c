package instdep.frontend.attribution;

import instdep.frontend.symbols.FieldSymbol;
import instdep.frontend.symbols.JType;
import instdep.frontend.symbols.MethodSymbol;
import org.jspecify.annotations.Nullable;

/**
 * What an expression means at one place.
 *
 * @param isValue false for the name of a class or package, and for a name that is not found
 * @param type its type if it stands alone
 * @param constant its value, as in {@link FieldSymbol#constant}, if it is a constant expression
 * @param field the field that it names
 * @param method the method that it calls, if that is sure
 * @param dependsOnTarget whether the context may give it another type than it has alone
 */
public record TypedExpression(
    boolean isValue,
    JType type,
    @Nullable Object constant,
    @Nullable FieldSymbol field,
    @Nullable MethodSymbol method,
    boolean dependsOnTarget) {}
