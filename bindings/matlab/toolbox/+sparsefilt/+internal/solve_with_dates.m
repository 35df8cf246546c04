function r = solve_with_dates(method, y, varargin)
% The gateway hands a call here if y is a timetable, or an option is a datetime or a duration.
% The library gets seconds, and the events get the caller's own times back.
if isa(y, 'timetable')
    varargin = [{'Times', y.Properties.RowTimes}, varargin];
    y = y.Variables;
end
for k = 2:2:numel(varargin)
    value = varargin{k};
    is_dated = isa(value, 'datetime') || isa(value, 'duration');
    if strcmpi(strrep(char(varargin{k - 1}), '_', ''), 'times')
        times = value(:);
        if is_dated
            varargin{k} = seconds(times - times(1:min(1, numel(times))));
        end
    elseif is_dated
        error('sparsefilt:invalidArgument', '%s must be numeric, not %s', ...
              char(varargin{k - 1}), class(value));
    end
end

r = sparsefilt_mex('solve', method, y, varargin{:});
r.times = times;
lists = {'events', 'corners'};
for name = lists(isfield(r, lists))
    for k = 1:numel(r.(name{1}))
        r.(name{1})(k).time = times(r.(name{1})(k).start);
    end
end
end
