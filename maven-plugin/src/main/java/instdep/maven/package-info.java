/** The goals of the Maven plugin. Internal. */
package instdep.maven;
