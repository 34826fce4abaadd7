package io.iopctl.internal;

import java.lang.annotation.ElementType;
import java.lang.annotation.Target;

/** Marks a member that is public only so that another package of iopctl can reach it. It is not API, and its Javadoc
 * is tagged hidden. */
@Target({ElementType.METHOD, ElementType.CONSTRUCTOR, ElementType.FIELD})
public @interface Internal {}
