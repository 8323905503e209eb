/* System calls that need no device: it asks for its number, and opens and reads a file that stays in the cache. */

main()
{
  int round, i, file, sum, status[18];
  char text[16];
  sum = 0;
  for (round = 0; round < 2000; round++) {
    file = open("p.c", 0);
    fstat(file, status);
    for (i = 0; i < 20; i++) {
      seek(file, 7 * i, 0);
      read(file, text, 16);
      sum = (sum + text[i % 16] + getuid()) % 9973;
    }
    close(file);
  }
  printf("=%d.", sum);
}
