/**
 * The analysed program in structured single-assignment form. Internal.
 *
 * <p>Every {@link instdep.model.Var} is bound once and is in scope for the rest of the statement
 * list that binds it. Statements are records with deep equality: key them by identity.
 */
package instdep.model;
