package dev.rowgate.sandbox;

/** A local server could not be found, started or stopped. The message is written for the person at the terminal. */
public final class SandboxException extends RuntimeException {
    public SandboxException(String message) {
        super(message);
    }

    public SandboxException(String message, Throwable cause) {
        super(message, cause);
    }
}
