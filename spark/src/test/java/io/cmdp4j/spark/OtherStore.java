package io.cmdp4j.spark;

import java.io.File;
import java.io.IOException;
import java.net.URI;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileAlreadyExistsException;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.RawLocalFileSystem;
import org.apache.spark.TaskContext;

/** A store that is not {@code file:}. Under the host {@code apart}, tasks see another folder than the driver. */
public final class OtherStore extends RawLocalFileSystem {
    static final String NOWHERE = "/nowhere";

    /** A file whose path ends so cannot be written. */
    static volatile String full = NOWHERE;

    private URI uri = URI.create("other:///");

    @Override
    public void initialize(URI name, Configuration configuration) throws IOException {
        super.initialize(name, configuration);
        uri = name.resolve("/");
    }

    @Override
    public URI getUri() {
        return uri == null ? URI.create("other:///") : uri;
    }

    /** As S3A's does. */
    @Override
    public boolean rename(Path from, Path to) throws IOException {
        if (to.toString().endsWith(full)) {
            throw new IOException("No space left on device");
        }
        if (pathToFile(to).isFile()) {
            throw new FileAlreadyExistsException("Failed to rename " + from + " to " + to);
        }
        return super.rename(from, to);
    }

    @Override
    public File pathToFile(Path path) {
        boolean apart = "apart".equals(path.toUri().getHost()) && TaskContext.get() != null;
        return new File(path.toUri().getPath().replace("/run", apart ? "/elsewhere" : "/run"));
    }
}
