package org.elkhorn.owlapi;

/** How much of OWL 2 the reasoner uses. What it infers is right in each. */
public enum Logic {
  /** OWL 2 EL. It is the fastest, and the default. */
  EL,
  /** EL with inverse and functional properties, and universal restrictions on a right side. */
  HORN,
  /** The Horn logic, and then a search that completes the class hierarchy and proves it so. */
  DL
}
