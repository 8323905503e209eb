/* Two processes pass a number to and fro through pipes, so that each call is also a process switch. */

main()
{
  int there[2], back[2], token, lap;
  pipe(there); pipe(back);
  token = 0;
  if (fork() == 0) {
    close(there[1]);
    while (read(there[0], &token, 2) == 2) {
      token = (token + 7) % 9973;
      write(back[1], &token, 2);
    }
    exit(0);
  }
  for (lap = 0; lap < 15000; lap++) {
    write(there[1], &token, 2);
    read(back[0], &token, 2);
  }
  printf("=%d.", token);
}
