/** What instdep's own checker may see behind the public interface. Internal. */
package instdep.api.internal;
