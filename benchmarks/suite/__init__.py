"""The benchmark suite: contenders race on instances, and every answer is checked."""
