// Made by `deno task generate:helper`. Do not edit.

/** An expression for the `main` of native_main.ts. */
// deno-fmt-ignore
export const NATIVE_HELPER: string =
  "(()=>{var Re=.05,Le=1e3;function _e(e,r,i){let c=Atomics.load(e,128+r);return(c===-1||c===-2)&&Atomics.\n" +
  "compareExchange(e,128+r,c,i)===c}function xe(e,r,i){let c=i*131072>>2,u=(i+1)*131072-77056,\n" +
  "t=e[48]>=8,s=i*131072+16384,f=performance.now();do{let a=Atomics.add(e,c+1,1);if(a>=e[c+0])\n" +
  "return;let m=c+16+a*16;e[m+10]=e[m+11]=s,e[m+9]=e[m+12]=e[m+13]=e[m+14]=0,r.run(m),s=e[m+11]+\n" +
  "e[m+13]*144+7&-8;let T=performance.now();De(e,m,T-f),f=T}while(s<=u&&(t||e[48]<8))}function De(e,r,i){\n" +
  "let c=(e[r+0]===3?3:1)+e[r+13]+(e[r+11]-e[r+10]>>11),u=e[48];i>.25*c?e[48]=Math.min(u+1+(c>>\n" +
  "2),64):u>0&&(e[48]=u>>1)}function ee(e,r,i){return i-r>32&&(r&7)===4&&performance.now()-e>\n" +
  ".25*(r+2)}function ge(e,r,i,c){for(let u=52;u>0;u--){r=r+1===54?2:r+1;let t=e[128+r];if((t===\n" +
  "-2||t===-1&&!c)&&_e(e,r,i))return r}return 0}function ye(e,r){let i=performance.now()+Re;for(;performance.\n" +
  "now()<i;)if(Atomics.load(e,0)!==r)return!0;return Atomics.wait(e,0,r,Le)!==\"timed-out\"}function ne(e,r,i,c){\n" +
  "let{id:u}=r,t=64+i;if(Atomics.compareExchange(e,t,0,u)===0)for(let s=53;;){let f=Atomics.load(\n" +
  "e,0),a=ge(e,s,u,i>=16);if(a!==0)xe(e,r,a),s=a,Atomics.store(e,128+a,-3),Atomics.add(e,32,1),\n" +
  "Atomics.notify(e,32),Atomics.exchange(e,16,0)!==0&&c();else if(!ye(e,f)){if(Atomics.store(\n" +
  "e,t,-1),Atomics.load(e,0)===f)return c();if(Atomics.compareExchange(e,t,-1,u)!==-1)return}}}var te={x64:{openat:257,close:3,read:0,getdents64:217,statx:332,gettid:186,tkill:200,getrlimit:97,\n" +
  "getcwd:79,readlinkat:267,openat2:437,O_DIRECTORY:65536,O_NOFOLLOW:131072},arm64:{openat:56,\n" +
  "close:57,read:63,getdents64:61,statx:291,gettid:178,tkill:130,getrlimit:163,getcwd:17,readlinkat:78,\n" +
  "openat2:437,O_DIRECTORY:16384,O_NOFOLLOW:32768}};var re=256,oe=2048,ie=4096,ce=4;var P=4095,Ee=4120,Y=2;var H=4,se=5;var G=1e3;var Ce=\"libc.so.6\";function ue({runtime:e,arch:r,memory:i}){let c=te[r],u=new Uint8Array(i),\n" +
  "t=globalThis,s=e!==\"bun\",f=s?\"u64\":\"ptr\",a=e===\"deno\"?\"parameters\":s?\"arguments\":\"args\",m=e===\n" +
  "\"deno\"?\"result\":s?\"return\":\"returns\",T=e===\"deno\"?t.Deno:t.process.getBuiltinModule(`${e}:\\\n" +
  "ffi`),M=[],L=l=>{let A=T.dlopen(Ce,l);return M.push(A),e===\"node\"?A.functions:A.symbols},U=L(\n" +
  "{syscall:{[a]:[\"i32\",\"i32\",f,\"i32\",\"i32\",f],[m]:\"i32\"},__errno_location:{[a]:[],[m]:s?\"poi\\\n" +
  "nter\":\"ptr\"}}),n=U.syscall,o;try{let l={arguments:[\"i32\",\"u64\",\"i32\"],return:\"i32\"};e===\"n\\\n" +
  "ode\"&&(o=L({openat:l,getdents64:l,close:{arguments:[\"i32\"],return:\"i32\"}}))}catch{}let E=U.\n" +
  "__errno_location(),N=new Int32Array(e===\"deno\"?T.UnsafePointerView.getArrayBuffer(E,4):s?T.\n" +
  "toArrayBuffer(E,4,!1):T.toArrayBuffer(E,0,4)),O=Number(e===\"deno\"?T.UnsafePointer.value(T.\n" +
  "UnsafePointer.of(u)):s?T.getRawPointer(u):T.ptr(u)),b=s?0n:0,S=l=>s?BigInt(O+l):O+l,I,j,Q=()=>I??=\n" +
  "L({lseek:{[a]:[\"i32\",\"i64\",\"i32\"],[m]:\"i64\"},syscall:{[a]:[\"i32\",\"i32\",f,f,\"i32\"],[m]:\"i32\"}});\n" +
  "return{abi:c,libraries:M,call(l,A,p,d,D,g){let _=S(p);for(let y=1;;y++){let $=o&&l===c.getdents64?\n" +
  "o.getdents64(A,_,d):o&&l===c.openat?o.openat(A,_,d):n(l,A,_,d,D,g===0?b:S(g));if($>=0)return $;\n" +
  "let z=N[0];if(z!==H||y===G)return-z}},plain(l,A){let p=o&&l===c.close?o.close(A):n(l,A,b,0,\n" +
  "0,b);return p>=0?p:-N[0]},seek(l,A,p){let d=Q().lseek(l,A,p),D=N[0];return BigInt(d)===-1n?\n" +
  "BigInt(-D):BigInt(d)},callOnTwo(l,A,p,d,D){for(let g=1;;g++){let _=Q().syscall(l,A,S(p),S(\n" +
  "d),D),y=N[0];if(_>=0)return _;if(y!==H||g===G)return-y}},getcwd(l,A){j??=L({syscall:{[a]:[\n" +
  "\"i32\",f,\"i32\"],[m]:\"i32\"}}).syscall;let p=j(c.getcwd,S(l),A);return p>=0?p:-N[0]}}}var Ye=24,le=46,He=5462;function Ge(e,r,i){let c=r[i+11],u=0,t=0;for(let s=r[i+10];s<c;){let f=r[s+\n" +
  "16>>2]&65535,a=e[s+19];if(f<Ye||(f&7)!==0||s+f>c||a===0)return!1;let m=a!==le?1:e[s+19+(e[s+\n" +
  "19+1]===le?2:1)],T=e[s+18];m===0?e[s+18]=15:((T>15||(He&1<<T)===0)&&(T=e[s+18]=0),t|=1<<T,\n" +
  "u++),s+=f}return r[i+12]=u,r[i+14]=t,!0}function Oe(e){let r=ue(e),{abi:i,call:c}=r,u=new Uint8Array(\n" +
  "e.memory),t=new Int32Array(e.memory);function s(n,o){u[o]=0;let E=c(i.statx,n,o,ie,P,o+8);\n" +
  "return E===-Y||E===0&&t[(o+8>>2)+4]===0}function f(n,o){let E=t[n+11],N=t[n+12],O=oe|re,b=performance.\n" +
  "now(),S=0;for(let I=t[n+10];I<E;I+=t[I+16>>2]&65535)if(u[I+18]!==15){if(S===192||ee(b,S,N)||\n" +
  "c(i.statx,o,I+19,O,P,E+S*144)<0)break;S++}t[n+13]=S}function a(n,o){let E=t[n+10],N=E+t[n+\n" +
  "5],O=E,b;do b=c(i.getdents64,o,O,N-O,0,0),b>0&&(O+=b);while(b>0&&N-O>=Ee);return b===-Y&&s(\n" +
  "o,O)&&(b=0),t[n+11]=O,Ge(u,t,n)?(b===0&&(t[n+14]|=65536),(t[n+4]&2)!==0&&f(n,o),b):(t[n+11]=\n" +
  "E,-se)}function m(n){let o=t[n+1],E=t[n+2],N=t[n+3];if((t[n+4]&32)===0)return c(i.openat,o,\n" +
  "E,N,0,0);let O=t[n+10];return t.set([N,0,0,0,ce,0],O>>2),r.callOnTwo(i.openat2,o,E,O,24)}function T(n){\n" +
  "let o=t[n+4],E=t[n+14];if((E&65536)===0||(o&4)!==0||(o&2)!==0&&t[n+13]!==t[n+12])return!1;\n" +
  "let N=(o&16)!==0?1024:0;return(E&(17|N))===0}function M(n){let o=m(n);if(o<0)return o;if(t[n+\n" +
  "8]=o,t[n+0]===1)return 0;let E=a(n,o);return E===0&&T(n)&&(t[n+8]=-1,r.plain(i.close,o)),E}\n" +
  "function L(n){let o=t[n+0],E=t[n+1],N=t[n+2],O=t[n+10];if(o===4)return t[n+13]=1,c(i.statx,\n" +
  "E,N,t[n+3],P,O);if(o===2){if((t[n+4]&1)===0)return a(n,E);let S=r.seek(E,new BigInt64Array(\n" +
  "e.memory,n+6<<2,1)[0],0);return S<0n?Number(S):a(n,E)}let b=o===5?c(i.read,E,O,t[n+5],0,0):\n" +
  "r.callOnTwo(i.readlinkat,E,N,O,t[n+5]);return t[n+11]=O+Math.max(b,0),b}function U(n){let o=t[n+\n" +
  "0],E=o===3||o===1?M(n):L(n);E<0&&(t[n+9]=-E)}return{libc:r,run:U,id:r.plain(i.gettid,0)}}function Rn({setup:e,index:r},i){ne(new Int32Array(e.memory),Oe(e),r,i)}return Rn})()\n";

/** An expression for the `main` of fs_main.ts. */
// deno-fmt-ignore
export const FS_HELPER: string =
  "(()=>{var N=/[^\\x00-\\x7f]/;var on=.05,cn=1e3;function fn(n,o,i){let u=Atomics.load(n,128+o);return(u===-1||u===-2)&&Atomics.\n" +
  "compareExchange(n,128+o,u,i)===u}function un(n,o,i){let u=i*131072>>2,r=(i+1)*131072-77056,\n" +
  "a=n[48]>=8,x=i*131072+16384,d=performance.now();do{let m=Atomics.add(n,u+1,1);if(m>=n[u+0])\n" +
  "return;let l=u+16+m*16;n[l+10]=n[l+11]=x,n[l+9]=n[l+12]=n[l+13]=n[l+14]=0,o.run(l),x=n[l+11]+\n" +
  "n[l+13]*144+7&-8;let p=performance.now();sn(n,l,p-d),d=p}while(x<=r&&(a||n[48]<8))}function sn(n,o,i){\n" +
  "let u=(n[o+0]===3?3:1)+n[o+13]+(n[o+11]-n[o+10]>>11),r=n[48];i>.25*u?n[48]=Math.min(r+1+(u>>\n" +
  "2),64):r>0&&(n[48]=r>>1)}function F(n,o,i){return i-o>32&&(o&7)===4&&performance.now()-n>.25*\n" +
  "(o+2)}function an(n,o,i,u){for(let r=52;r>0;r--){o=o+1===54?2:o+1;let a=n[128+o];if((a===-2||\n" +
  "a===-1&&!u)&&fn(n,o,i))return o}return 0}function ln(n,o){let i=performance.now()+on;for(;performance.\n" +
  "now()<i;)if(Atomics.load(n,0)!==o)return!0;return Atomics.wait(n,0,o,cn)!==\"timed-out\"}function v(n,o,i,u){\n" +
  "let{id:r}=o,a=64+i;if(Atomics.compareExchange(n,a,0,r)===0)for(let x=53;;){let d=Atomics.load(\n" +
  "n,0),m=an(n,x,r,i>=16);if(m!==0)un(n,o,m),x=m,Atomics.store(n,128+m,-3),Atomics.add(n,32,1),\n" +
  "Atomics.notify(n,32),Atomics.exchange(n,16,0)!==0&&u();else if(!ln(n,d)){if(Atomics.store(\n" +
  "n,a,-1),Atomics.load(n,0)===d)return u();if(Atomics.compareExchange(n,a,-1,r)!==-1)return}}}var mn=[61267,1481003842,2435016766,16914836,4076150800,801189825,2035054128];function B(n){\n" +
  "return mn.includes(n)}function L(n,{size:o,nlink:i}){return o!==0&&n!==1702057286&&!(n===2035054128&&\n" +
  "i===1)}function M(n,o,i){return L(o,i)&&i.size*(o===801189825?40:1)<=n}var Sn=11,pn=49152/24|0;function An(n){return n.isFile()?8:n.isDirectory()?4:n.isSymbolicLink()?\n" +
  "10:n.isFIFO()?1:n.isSocket()?12:n.isBlockDevice()?6:n.isCharacterDevice()?2:0}var W={bigint:!0},\n" +
  "bn={withFileTypes:!0,encoding:\"latin1\"};function G({memory:n}){let{getBuiltinModule:o}=globalThis.\n" +
  "process,i=o(\"node:fs\"),u=o(\"node:buffer\").Buffer.from(n),r=new Int32Array(n),a=new BigInt64Array(\n" +
  "n),x=NaN,d=0;function m(t,e){let c=e%1000000000n;a[t>>1]=e/1000000000n-(c<0n?1n:0n),r[t+2]=\n" +
  "Number(c)+(c<0n?1e9:0)}function l(t,e){a[t>>1]=e;let c=r[t],f=r[t+1];r[t]=c>>8&4095|f&-4096,\n" +
  "r[t+1]=c&255|c>>>12&1048320|f<<20}function p(t,e){r[t]=e.birthtimeNs===0n?2047:4095,r[t+4]=\n" +
  "Number(e.nlink),r[t+5]=Number(e.uid),r[t+6]=Number(e.gid),r[t+7]=Number(e.mode),a[(t>>1)+4]=\n" +
  "e.ino,a[(t>>1)+5]=e.size,a[(t>>1)+6]=e.blocks,m(t+16,e.atimeNs),m(t+20,e.birthtimeNs),m(t+\n" +
  "24,e.ctimeNs),m(t+28,e.mtimeNs),l(t+32,e.rdev),l(t+34,e.dev)}function k(t,e,c){let f=performance.\n" +
  "now(),s=0;try{for(;s<c.length&&s<192;s++){let{name:S}=c[s];if(F(f,s,c.length)||N.test(S))break;\n" +
  "p(r[t+11]+s*144>>2,i.lstatSync(e+S,W))}}catch{}r[t+13]=s}function z(t){let e=B(d)?256:1,c=i.\n" +
  "opendirSync(t,{encoding:\"latin1\",bufferSize:e}),f=[];try{for(let s;f.length<=pn&&(s=c.readSync());)\n" +
  "f.push(s)}finally{c.closeSync()}return f}function Y(t,e){let c=r[t+10]+49152,f=r[t+10],s=65536;\n" +
  "for(let S of e){let{name:A}=S,E=A.length+27&-8,R=An(S);if(f+E>c||S.constructor!==i.Dirent&&\n" +
  "N.test(A))return!1;r[f+16>>2]=E|R<<16;for(let g=0;g<A.length;g++)u[f+19+g]=A.charCodeAt(g);\n" +
  "u[f+19+A.length]=0,s|=1<<R,f+=E}return r[t+11]=f,r[t+12]=e.length,r[t+14]=s,!0}function K(t,e,c){\n" +
  "let f=c&8?i.statSync(e):i.lstatSync(e);if(!f.isDirectory())return!1;f.dev!==x&&([d,x]=[i.statfsSync(\n" +
  "e).type,f.dev]);let s=M(2*49152,d,f);if(!s&&L(d,f))return!1;let S=s?i.readdirSync(e,bn):z(\n" +
  "e);return Y(t,S)?(c&2&&k(t,`${e}/`,S),!0):!1}function H(t,e,c){return p(r[t+11]>>2,(c&8?i.\n" +
  "statSync:i.lstatSync)(e,W)),r[t+13]=1,!0}function V(t){let e=r[t+2],c=u.indexOf(0,e),f=!1;\n" +
  "try{let s=u.toString(\"utf8\",e,c);f=c-e<4096&&!s.includes(\"\\uFFFD\")&&(r[t+0]===3?K:H)(t,s,r[t+\n" +
  "4])}catch{}f||(r[t+9]=Sn)}return{run:V,id:Number(i.readlinkSync(\"/proc/thread-self\").split(\n" +
  "\"/\").pop())}}function Vn({setup:n,index:o},i){v(new Int32Array(n.memory),G(n),o,i)}return Vn})()\n";
