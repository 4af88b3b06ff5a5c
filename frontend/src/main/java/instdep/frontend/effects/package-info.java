/**
 * What library methods do to memory, read from effects files and expanded into the model. Internal.
 */
package instdep.frontend.effects;
