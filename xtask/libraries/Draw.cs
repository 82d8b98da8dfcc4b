// Writes System.Random's uniforms for seeds 1 to 16, interleaved, as raw doubles without end.
using System;
using System.IO;
using System.Linq;

class Draw {
    static void Main() {
        var rngs = Enumerable.Range(1, 16).Select(seed => new Random(seed)).ToArray();
        var pipe = new FileStream("/dev/stdout", FileMode.Open, FileAccess.Write);
        GC.SuppressFinalize(pipe); // It would flush into the closed pipe.
        var output = new BinaryWriter(pipe);
        try {
            while (true) foreach (var rng in rngs) output.Write(rng.NextDouble());
        } catch (IOException) {
            return;
        }
    }
}
