import java.io.*;
import java.util.Random;

/** Writes normals as big-endian doubles, without end: one stream, or the first of each seed. */
class Draw {
    public static void main(String[] arguments) {
        var stdout = new FileOutputStream(FileDescriptor.out);
        var rng = new Random(2024);
        try (var out = new DataOutputStream(new BufferedOutputStream(stdout))) {
            for (long seed = 0; ; seed++) {
                out.writeDouble((arguments[0].equals("seeds") ? new Random(seed) : rng).nextGaussian());
            }
        } catch (IOException closedPipe) {
            return;
        }
    }
}
