package org.elkhorn.owlapi;

/** How much of OWL 2 the reasoner uses. What it infers is right in each. */
public enum Logic {
  /** OWL 2 EL, which gives ELK's answers. */
  EL,
  /** EL with inverse and functional properties, and universal restrictions on a right side. */
  HORN,
  /** All of OWL 2 DL, the default. Each answer is proven complete, or logs what is open. */
  DL
}
