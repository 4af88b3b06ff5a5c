/** What the tests of several modules share. It is not shipped. Internal. */
package instdep.testkit;
