package io.iopctl.error;

import org.jspecify.annotations.Nullable;

/** A failure whose message is meant for the user: what was tried, why it failed, and what to do next. */
public abstract class IopException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    protected IopException(String message, @Nullable Throwable cause) {
        super(message, cause);
    }
}
