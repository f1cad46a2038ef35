package org.elkhorn.owlapi;

/** Which neighbours in a hierarchy are wanted. */
enum Relation {
  EQUIVALENTS,
  PARENTS,
  ANCESTORS,
  CHILDREN,
  DESCENDANTS;

  static Relation above(boolean direct) {
    return direct ? PARENTS : ANCESTORS;
  }

  static Relation below(boolean direct) {
    return direct ? CHILDREN : DESCENDANTS;
  }
}
