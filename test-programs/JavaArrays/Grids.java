// Arrays of every kind, and their types at run time.
class Grids {
    public static void main(String[] args) {
        int[][] grid = new int[3][4];
        for (int row = 0; row < grid.length; row++)
            for (int column = 0; column < grid[row].length; column++) grid[row][column] = row * column;
        System.out.println(grid[2][3]);

        boolean flags[][][] = new boolean[2][0][];
        System.out.println(flags.length + flags[1].length);
        int[][] ragged = new int[2][];
        ragged[1] = grid[1];
        System.out.println(ragged[0] == null && ragged[1][2] == 2 && !(new boolean[1])[0]);

        Cell[] cells = new Red[2];
        cells[0] = new Red();
        cells[1] = null;
        Object any = cells;
        System.out.println(any instanceof Red[] && any instanceof Object[] && !(any instanceof int[]));
        System.out.println(((Cell[]) any)[0].colour());
        Object[] rows = grid;
        rows[0] = new int[9];
        System.out.println(((int[]) rows[0]).length);
    }
}

class Cell { int colour() { return 0; } }
class Red extends Cell { int colour() { return 1; } }
