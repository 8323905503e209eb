/* Loops, calls, pointers and strings, in the C of 1975: a sieve, a quicksort, and a tree of words. */

struct node { char word[8]; int count; struct node *left, *right; };

struct node nodes[300], *spare;
char prime[4000];
int item[300], seed, sum;

add(amount) { sum = (sum + amount) % 9973; }

draw() { seed = (seed * 29 + 11) % 1009; return (seed); }

sieve()
{
  register int i, j;
  for (i = 2; i < 4000; i++) prime[i] = 1;
  for (i = 2; i < 4000; i++)
    if (prime[i]) {
      for (j = i + i; j < 4000; j = j + i) prime[j] = 0;
      add(i);
    }
}

sort(low, high)
{
  int i, j, pivot, held;
  if (low >= high) return;
  pivot = item[(low + high) / 2]; i = low; j = high;
  while (i <= j) {
    while (item[i] < pivot) i++;
    while (item[j] > pivot) j--;
    if (i <= j) { held = item[i]; item[i++] = item[j]; item[j--] = held; }
  }
  sort(low, j); sort(i, high);
}

compare(a, b) char *a, *b;
{
  while (*a == *b++) if (*a++ == 0) return (0);
  return (*a - *--b);
}

enter(tree, word) struct node *tree; char *word;
{
  register char *to;
  int order;
  if (tree == 0) {
    tree = spare++;
    for (to = tree->word; *to++ = *word++;);
    tree->count = 1; tree->left = tree->right = 0;
  } else if ((order = compare(word, tree->word)) == 0) add(++tree->count);
  else if (order < 0) tree->left = enter(tree->left, word);
  else tree->right = enter(tree->right, word);
  return (tree);
}

main()
{
  int round, i, j, root;
  char word[8];
  seed = 1;
  for (round = 0; round < 400; round++) {
    sieve();
    for (i = 0; i < 300; i++) item[i] = draw();
    sort(0, 299); add(item[100]);
    root = 0; spare = nodes;
    for (i = 0; i < 300; i++) {
      for (j = 0; j < 5; j++) word[j] = 'a' + (draw() >> 2) % 3;
      word[j] = 0;
      root = enter(root, word);
    }
  }
  printf("=%d.", sum);
}
