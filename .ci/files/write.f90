! The argument is the start of each file's name.
real(8) :: x(6000)
real(4) :: y(6000)
character(40) :: tag
integer :: i
call get_command_argument(1, tag)
open(11, file='exact/raw.f64', access='stream', convert='native'); read(11) x
y = real(x)

call text('rounded', 'd');       write(12, '(5D15.8)') x
call text('rounded', 'f');       write(12, '(7F7.4)') x
call text('exact', 'list');      write(12, *) x
call text('exact', 'counted');   write(12, *) size(x); write(12, *) x

call records('exact', 'one');         write(12) x
call records('rounded', 'two');       write(12) y(:1001); write(12) y(1002:)
call records('exact', 'n-then');      write(12) size(x); write(12) x
call records('rounded', 'n-then');    write(12) size(y); write(12) y
call records('exact', 'titled');      write(12) 'normal draws'; write(12) 100, 60; write(12) x
call records('exact', 'n-with');      write(12) size(x), x
call records('rounded', 'n-with');    write(12) size(y), y
call records('exact', 'n8-with');     write(12) size(x, kind=8), x
call records('exact', 'implied');     write(12) (i, x(i), i = 1, 6000)
call records('rounded', 'implied');   write(12) (i, y(i), i = 1, 6000)
call records('exact', 'each');        do i = 1, 6000; write(12) x(i); end do
call records('exact', 'i-each');      do i = 1, 6000; write(12) i, x(i); end do
call records('rounded', 'i-each');    do i = 1, 6000; write(12) i, y(i); end do
call records('rounded', 'each-i');    do i = 1, 6000; write(12) y(i), i; end do
call records('exact', 'blocks');      do i = 1, 6000, 100; write(12) 100; write(12) x(i:i + 99); end do
close(12)

contains
    subroutine text(folder, name)
        character(*) :: folder, name
        open(12, file=folder // '/' // trim(tag) // '-' // name // '.txt')
    end
    subroutine records(folder, name)
        character(*) :: folder, name
        close(12)
        open(12, file=folder // '/' // trim(tag) // '-' // name // '.unf', form='unformatted')
    end
end
