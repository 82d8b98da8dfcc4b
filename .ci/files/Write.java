import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;

class Write {
    public static void main(String[] arguments) throws Exception {
        double[] x = new double[6000];
        byte[] raw = Files.readAllBytes(Path.of("exact/raw.f64"));
        ByteBuffer.wrap(raw).order(ByteOrder.LITTLE_ENDIAN).asDoubleBuffer().get(x);
        double[][] halves = {Arrays.copyOf(x, 3000), Arrays.copyOfRange(x, 3000, 6000)};
        Files.writeString(Path.of("exact/java.txt"), Arrays.toString(x));
        Files.writeString(Path.of("exact/java-deep.txt"), Arrays.deepToString(halves));
        Files.write(Path.of("exact/java-hex.txt"), Arrays.stream(x).mapToObj(Double::toHexString).toList());
    }
}
