/** Whether two given instances depend on each other. Internal. */
package instdep.dependence.query;
